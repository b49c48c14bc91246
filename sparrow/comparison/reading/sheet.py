"""A file as rows of cells, however it was saved. Other formats are named and refused."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any
from zipfile import BadZipFile, ZipFile
from zlib import error as ZlibError

import pandas as pd

from sparrow.comparison.questions import check_limit

SIZE_LIMIT = 20  # MB; a workbook may unpack to five times this
ROW_LIMIT, COLUMN_LIMIT, CELL_LIMIT, TITLE_LIMIT = 200_000, 20_000, 5_000_000, 50

# Those with a byte-order mark. UTF-32's starts with UTF-16's, so it comes first.
_CODECS = ["utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be", "utf-8"]

MATLAB = (
    "is a MATLAB file. Export it from MATLAB: writetable(T, 'runs.csv') for a table, or "
    "writematrix(errors, 'Mine_5_30.txt') for the runs on function 5 in dimension 30."
)
IOHPROFILER = (
    "is IOHprofiler data. Export each run's best result, which its .json or .info file lists, "
    "as a CSV with the columns function, dim, run and error."
)
_FOREIGN = {
    rb"MATLAB \d\.\d MAT-file|# Created by Octave": MATLAB,
    rb'"?function evaluation"? +"|evaluations raw_y|(suite = .*)?funcId = ': IOHPROFILER,
    rb'(?s)\s*\{.*"function_id".*"maximization"': IOHPROFILER,
    rb"\xd0\xcf\x11\xe0": "is an old or encrypted workbook. Save it as xlsx or CSV.",
    rb"\x93NUMPY|\x80[\x02-\x05]|PAR1|\x89HDF|%PDF|\x1f\x8b": "is not text. Save it as CSV.",
}

Row = tuple[int, list[Any]]  # numbered as in a spreadsheet; a blank cell is ""


def read_bytes(path: Path) -> bytes:
    with path.open("rb") as file:
        data = file.read(SIZE_LIMIT * 10**6 + 1)
    for start, refusal in _FOREIGN.items():
        if re.match(start, data[:1000]):
            raise ValueError(f"{path.name} {refusal}")
    if path.suffix.lower() == ".mat":  # version 4 has no mark
        raise ValueError(f"{path.name} {MATLAB}")
    check_limit(path.name, len(data) / 10**6, SIZE_LIMIT, "MB")
    return data


def decoded(name: str, data: bytes, encoding: str | None) -> tuple[str, list[str]]:
    marked = next((codec for codec in _CODECS if data.startswith("\ufeff".encode(codec))), None)
    if b"\0" in data[:200] and not marked:
        marked = "utf-16-be" if data[:200:2].count(0) > data[1:200:2].count(0) else "utf-16-le"
    try:
        return data.decode(encoding or marked or "utf-8").lstrip("\ufeff"), []
    except LookupError as error:
        raise ValueError(f"Unknown encoding {encoding!r}.") from error
    except UnicodeDecodeError as error:
        row, codec = data[: error.start].count(b"\n") + 1, error.encoding
    if not (encoding or marked):
        # GBK's common characters are pairs of high bytes, which Western text seldom has.
        text = data.decode("gbk", errors="replace")
        if "\ufffd" not in text and not re.sub(rb"[\xa1-\xfe]{2}|[\0-\x7f]", b"", data):
            return text, [f"{name} was read as GBK, not UTF-8. If wrongly, say --encoding."]
        if not re.search(rb"[^\0-\x7f\xb1]", data):  # Windows' European code pages agree on ±
            return data.decode("cp1252"), []
    raise ValueError(
        f"{name}, row {row}: this is not {codec} text. Save the file as UTF-8, "
        "or give its encoding, such as --encoding cp1252 or --encoding gbk."
    )


def rows_of_text(name: str, text: str, separator: str) -> Iterator[Row]:
    """The separator " " stands for any run of spaces and tabs."""
    lines: Iterable[str] = io.StringIO(text, newline="")
    if separator == " ":
        lines = (re.sub(r" ?± ?", "±", " ".join(line.split())) for line in lines)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    try:
        yield from _rows(name, reader)
    except csv.Error as error:
        raise ValueError(f"{name}, row {reader.line_num}: {error}.") from error


def rows_of_frame(name: str, frame: pd.DataFrame) -> list[Row]:
    numbered = not any(frame.index.names) and pd.api.types.is_numeric_dtype(frame.index.dtype)
    names = [name or f"index {level}" for level, name in enumerate(frame.index.names)]
    frame = frame.rename_axis(names).reset_index(drop=numbered, allow_duplicates=True)
    head = [list(frame.columns.get_level_values(i)) for i in range(frame.columns.nlevels)]
    body = frame.astype(object).where(frame.notna().to_numpy(), None).to_numpy().tolist()
    return list(_rows(name, [*head, *body], first=-len(head)))


def rows_of_workbook(name: str, data: bytes) -> Iterator[tuple[str, list[Row]]]:
    """Each sheet that is not empty, with its name."""
    from openpyxl import load_workbook

    try:
        parts = ZipFile(io.BytesIO(data)).infolist()
        if any("IOHprofiler_" in part.filename for part in parts):
            raise ValueError(f"{name} {IOHPROFILER}")
        size = sum(part.file_size for part in parts) / 10**6
        check_limit(name, size, 5 * SIZE_LIMIT, "MB when unpacked")
        for page in load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets:
            page.reset_dimensions()  # some programs record them wrongly
            title = f"{name}, sheet {page.title!r}"
            if rows := list(_rows(title, page.iter_rows(values_only=True))):
                yield title, rows
    except (BadZipFile, ZlibError, KeyError, SyntaxError, OSError) as error:
        raise ValueError(f"{name} is not a sound xlsx workbook ({error}).") from error


def _rows(name: str, lines: Iterable[Sequence[Any]], first: int = 1) -> Iterator[Row]:
    """The rows that hold more than blanks or a rule, within the limits."""
    rows = size = 0
    for number, line in enumerate(lines, first):
        size += len(line) or 1
        check_limit(name, len(line), COLUMN_LIMIT, "columns")
        check_limit(name, size, CELL_LIMIT, "cells")
        cells = list(map(_tidy, line))
        while cells and cells[-1] == "":
            cells.pop()
        if not all(isinstance(cell, str) and not cell.strip("-=_:` ") for cell in cells):
            rows += 1
            check_limit(name, rows - TITLE_LIMIT, ROW_LIMIT, "rows")
            yield number, cells


def _tidy(cell: Any) -> Any:
    if isinstance(cell, str):
        return unicodedata.normalize("NFC", cell).strip().strip("\u200b\ufeff\x1a")
    return "" if cell is None else cell
