"""The CEC competitions' files: `Name_F_D.txt`, a matrix of checkpoints by runs, with no header."""

import re
from collections import Counter
from itertools import dropwhile
from pathlib import Path

import numpy as np

from sparrow.arrays import Array
from sparrow.comparison.options import Options
from sparrow.comparison.reading import sheet
from sparrow.comparison.reading.numerals import decimal_mark, is_number, parse_number
from sparrow.comparison.reading.results import RESULT_LIMIT, Reading, Result, listed

NAME = re.compile(r"(.+)_f?(\d{1,3})_d?(\d{1,5})d?\.(?:txt|csv|tsv|dat)", re.IGNORECASE)
CHECKPOINTS = (11, 14, 16)  # of CEC2013, of CEC2014 and CEC2017, and of CEC2022
RUNS = (25, 30, 51)
SOLVED = 1e-8  # the competitions stop a run here


def read_folder(folder: Path, options: Options, suite: str) -> Reading:
    paths = sorted(path for path in folder.iterdir() if not path.name.startswith("."))
    if any(path.name.startswith("IOHprofiler_") for path in paths):
        raise ValueError(f"{folder} {sheet.IOHPROFILER}")
    found = [path for path in paths if NAME.fullmatch(path.name) and path.is_file()]
    if not found:
        hint = sheet.MATLAB if paths and paths[0].suffix == ".mat" else ""
        raise ValueError(
            f"{folder} has no files named Name_F_D.txt, such as Mine_5_30.txt. "
            + (f"{paths[0].name} {hint}" if hint else "Give a table as a file, not its folder.")
        )
    if sum(path.stat().st_size for path in found) > sheet.SIZE_LIMIT:
        raise ValueError(f"{folder} is over the limit of {sheet.SIZE_LIMIT // 10**6} MB.")
    reading = read_matrices(folder.resolve().name, found, options, suite)
    others = sorted({path.name for path in paths} - {path.name for path in found})
    reading.account.append(f"Files ignored: {listed(others)}")
    return reading


def read_matrices(name: str, paths: list[Path], options: Options, suite: str) -> Reading:
    reading, shapes = Reading(name, [], []), Counter[str]()
    for path in paths:
        text, notes = sheet.decoded(path.name, sheet.read_bytes(path), options.encoding)
        algorithm, number, dim = NAME.findall(path.name)[0]
        finals, budget, shape = _finals(
            path.name, _matrix(path.name, text, options), options, suite
        )
        if len(reading.results) + len(finals) > RESULT_LIMIT:
            raise ValueError(f"{name} is over the limit of {RESULT_LIMIT:,} results.")
        reading.results += [
            Result(path.name, "", cell, f"F{number}", algorithm, dim, str(run), budget)
            for run, cell in enumerate(finals.tolist(), 1)
        ]
        reading.warnings += notes
        shapes[shape] += 1
    reading.account = [
        "Layout: competition matrices, named Name_Function_Dimension",
        *(f"{count} file{'s' * (count > 1)}: {shape}" for shape, count in shapes.items()),
    ]
    return reading


def _matrix(name: str, text: str, options: Options) -> Array:
    last = text.strip().rpartition("\n")[2].rpartition("\r")[2]
    spaced = len(last.split()) > 1 and not re.search(r',\s|\s,|",', last)
    commas = "," in last and not spaced and (options.decimal != "," or '"' in last)
    separator = ";" if ";" in last else "," if commas else " "
    rows = list(sheet.rows_of_text(name, text, separator))
    rows = list(dropwhile(lambda row: not is_number(row[1][0]), rows))  # titles
    if not rows:
        raise ValueError(f"{name} has no row of numbers, and no header row that names a function.")
    if commas and len(rows[0][1]) == 2 and "." not in text and not options.decimal:
        raise ValueError(
            f"{name} could be one column or two. Give the decimal mark: --decimal . or --decimal ,"
        )
    cells = ((f"{name}, row {number}", cell) for number, row in rows for cell in row)
    mark = options.decimal or decimal_mark(cells, separator)
    matrix = []
    for number, row in rows:
        try:
            if len(row) != len(rows[0][1]):
                raise ValueError(f"it has {len(row)} cells, but the first has {len(rows[0][1])}.")
            matrix.append(np.array([parse_number(cell, mark) for cell in row]))
        except ValueError as error:
            raise ValueError(f"{name}, row {number}: {error}") from None
    return np.array(matrix)


def _finals(
    name: str, matrix: Array, options: Options, suite: str
) -> tuple[Array, float | str, str]:
    """Each run's last checkpoint, the budget if the file shows it, and the shape in words."""
    ways = {"row": matrix, "column": matrix.T} if matrix.size > 1 else {"row": matrix}
    curves = {way: m[:-1] if _ends_in_counts(m, suite) else m for way, m in ways.items()}
    # The best so far never rises. Where that does not tell, the shape may.
    fitting = [way for way, m in curves.items() if (m[1:] <= m[:-1]).all()]
    if len(fitting) != 1:
        official = [
            way
            for way, m in curves.items()
            if len(m) in CHECKPOINTS and (m.shape[1] in RUNS or fitting and m.shape[1] > 1)
        ]
        fitting = [way for way, m in curves.items() if m.shape[1] == options.runs] or official
    if len(fitting) != 1:
        raise ValueError(
            f"{name} has {len(matrix)} rows and {matrix.shape[1]} columns, and its numbers do not "
            "show which are the runs. Remove any numbering, or give their count: --runs N."
        )
    way = fitting[0]
    finals, (steps, runs) = curves[way][-1], curves[way].shape
    shape = f"{runs} runs, taken at the last of {steps} checkpoints, which are {way}s"
    if steps == len(ways[way]):
        return finals, "", shape
    if suite != "cec2022":
        raise ValueError(
            f"{name} ends in a {way} that counts evaluations, as CEC2022's files do. "
            f"Say --against cec2022, or remove that {way}."
        )
    # Only a run that never solved the function shows the whole budget.
    budget = float(ways[way][-1].max()) if (finals > SOLVED).any() else ""
    return finals, budget, f"{shape}; one more {way} counts evaluations"


def _ends_in_counts(matrix: Array, suite: str) -> bool:
    last = matrix[-1]
    if len(matrix) < 3 or not (np.isfinite(last) & (last >= 100) & (last == last.round())).all():
        return False
    rises = bool((last > matrix[-2]).any())
    return (
        rises
        and (suite == "cec2022" or len(matrix) == 17)
        or (suite, len(matrix)) == ("cec2022", 17)
    )
