"""From a path or a DataFrame to its results: bytes, rows, table, layout, results and checks."""

import os
from pathlib import Path

import pandas as pd

from sparrow.comparison.options import Options
from sparrow.comparison.reading import matrices, sheet
from sparrow.comparison.reading.results import Reading, read_table
from sparrow.comparison.reading.table import table_of_rows, table_of_text


def read_source(source: object, options: Options, suite: str, experiment: str) -> Reading:
    given, notes = options.columns or {}, list[str]()
    if isinstance(source, pd.DataFrame):
        name = "The DataFrame"
        table = table_of_rows(name, sheet.rows_of_frame(name, source), given)
    elif not isinstance(source, str | os.PathLike):
        raise TypeError(f"source must be a path, a DataFrame or a function, not {source!r:.80}.")
    elif (path := Path(source)).is_dir():
        return matrices.read_folder(path, options, suite)
    elif (data := sheet.read_bytes(path)).startswith(b"PK\x03\x04"):
        name = path.name
        pages = {t: table_of_rows(t, rows, given) for t, rows in sheet.rows_of_workbook(name, data)}
        table = next(filter(None, pages.values()), None)
        if sum(map(bool, pages.values())) > 1:
            raise ValueError(f"{name} has results on several sheets. Save the one you mean alone.")
        notes = [f"Not read: {title}." for title, page in pages.items() if not page]
    else:
        name = path.name
        text, notes = sheet.decoded(name, data, options.encoding)
        table = table_of_text(name, text, given)
        # A matrix may have a title such as "Function 5", but it has no column of problems.
        if matrices.NAME.fullmatch(name) and not (table and table.is_labelled()):
            return matrices.read_matrices(name, [path], options, suite)
    if table is None:
        raise ValueError(
            f"{name} has no header row that names a column of functions, or functions such as F1, "
            f"in its first {sheet.TITLE_LIMIT} rows. Add one, such as function,run,error, or if "
            "there is one, say --column HEADING=problem. One function's checkpoints by runs need "
            "no header, in a file called Name_F_D.txt."
        )
    table.warnings += notes
    return read_table(table, options, experiment)
