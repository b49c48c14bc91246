"""The CEC competitions' files: `Name_F_D.txt`, a matrix of checkpoints by runs, with no header."""

import re
from collections import Counter
from pathlib import Path

import numpy as np

from sparrow.arrays import Array
from sparrow.comparison.options import Options
from sparrow.comparison.questions import Refusal, check_limit, listed
from sparrow.comparison.reading import sheet
from sparrow.comparison.reading.layouts import Result
from sparrow.comparison.reading.numerals import decimal_mark, is_number, parse_number
from sparrow.comparison.reading.results import RESULT_LIMIT, Reading
from sparrow.comparison.reading.table import Table
from sparrow.stats.measures import SOLVED

NAME = re.compile(r"(.+)_f?(\d{1,3})_d?(\d{1,5})d?\.(?:txt|csv|tsv|dat)", re.IGNORECASE)
CHECKPOINTS = (11, 14, 16)  # of CEC2013, of CEC2014 and CEC2017, and of CEC2022
RUNS = (25, 30, 51)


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
    check_limit(folder, sum(path.stat().st_size for path in found) / 10**6, sheet.SIZE_LIMIT, "MB")
    reading = read_matrices(folder.resolve().name, found, options, suite)
    if others := [path.name for path in paths if path not in found]:
        reading.table.warnings.append(f"Files not read: {listed(others)}.")
    return reading


def read_matrices(name: str, paths: list[Path], options: Options, suite: str) -> Reading:
    table = Table(name, ["first checkpoint"], [None])  # `checks` asks if that counts steps
    results, shapes = list[Result](), Counter[str]()
    for path in paths:
        text, notes = sheet.decoded(path.name, sheet.read_bytes(path), options.encoding)
        algorithm, number, dim = NAME.findall(path.name)[0]
        matrix = _matrix(path.name, text, options, table)
        curves, budget, shape = _curves(path.name, matrix, options.runs, suite)
        file = Result(algorithm, f"F{number}", dim, evaluations=budget, place=path.name)
        for run, curve in enumerate(curves.T.tolist(), 1):
            results.append(file._replace(run=str(run), cell=curve[-1], row=curve[:1]))
        check_limit(name, len(results), RESULT_LIMIT, "results")
        table.warnings += notes
        shapes[shape] += 1
    account = ["Layout: competition matrices, named Name_Function_Dimension"]
    account += [f"{count} of {len(paths)} files: {shape}" for shape, count in shapes.items()]
    return Reading(table, results, account, options.measure, spare=[0])


def _matrix(name: str, text: str, options: Options, table: Table) -> Array:
    last = text.strip().rpartition("\n")[2].rpartition("\r")[2]
    spaced = len(last.split()) > 1 and not re.search(r',\s|\s,|",', last)
    commas = "," in last and not spaced and (options.decimal != "," or '"' in last)
    separator = ";" if ";" in last else "," if commas else " "
    rows = list(sheet.rows_of_text(name, text, separator))
    titles = []
    while rows and not is_number(rows[0][1][0]):
        titles = rows.pop(0)[1]
        table.skipped[" ".join(titles)] = None
    if not rows:
        raise ValueError(f"{name} has no row of numbers, and no header row that names a function.")
    if 1 < len(titles) == len(rows[0][1]) and not re.search(r"\d", titles[-1]):
        raise ValueError(
            f"{name} has the header {listed(titles)}, so it is no matrix of checkpoints by runs. "
            "Name its column of functions: --column HEADING=problem. If it has none, add one."
        )
    if commas and len(rows[0][1]) == 2 and "." not in text and not options.decimal:
        text = f"{name} could be one column or two. Is the decimal MARK a point or a comma?"
        raise Refusal(text, "--decimal MARK")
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


def _curves(name: str, matrix: Array, runs: int | None, suite: str) -> tuple[Array, float, str]:
    """The checkpoints by runs, the budget or 0 if the file does not show it, and both in words."""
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
        possible = [way for way, m in curves.items() if (m[-1] <= m + SOLVED).all()]
        if not possible:
            raise ValueError(
                f"Neither the last row nor the last column of {name} is the lowest, as a best so "
                "far would be. Remove any row or column of counts, statistics or labels."
            )
        fitting = [way for way in possible if curves[way].shape[1] == runs]
        fitting = fitting or [way for way in possible if way in official]
    if len(fitting) != 1:
        text = f"Do the {len(matrix)} rows or the {matrix.shape[1]} columns of {name} hold runs?"
        raise Refusal(f"{text} Give their number N. Of a lone run, keep only the end.", "--runs N")
    way = fitting[0]
    steps, count = curves[way].shape
    shape = f"{count} runs, taken at the last of {steps} checkpoints, which are {way}s"
    if steps == len(ways[way]):
        return curves[way], 0, shape
    if suite != "cec2022":
        hint = " Or is it CEC2022's 17th? Then say --against cec2022." if steps == 16 else ""
        raise ValueError(f"The last {way} of {name} seems to count evaluations. Remove it.{hint}")
    # Only a run that never solved the function shows the whole budget.
    budget = float(ways[way][-1].max()) if (curves[way][-1] > SOLVED).any() else 0
    return curves[way], budget, f"{shape}; one more {way} counts evaluations"


def _ends_in_counts(matrix: Array, suite: str) -> bool:
    """Whether the last row holds large whole numbers that the rows above did not lead to."""
    last = matrix[-1]
    if len(matrix) < 3 or not (np.isfinite(last) & (last >= 100) & (last == last.round())).all():
        return False
    falls = (matrix[1:-1] <= matrix[:-2]).all()
    one_budget = len(last) > 1 and not np.ptp(last) and 10_000 <= last[0] < matrix[-2].min()
    rises = (last > matrix[-2]).any() and (falls or len(matrix) == 17 or suite == "cec2022")
    return bool(rises or one_budget or (suite, len(matrix)) == ("cec2022", 17))
