"""From a path or a DataFrame to its results."""

import os
from pathlib import Path

import pandas as pd

from sparrow.comparison.field import Field
from sparrow.comparison.options import Options
from sparrow.comparison.reading import matrices, sheet
from sparrow.comparison.reading.results import Reading, read_table
from sparrow.comparison.reading.table import table_of_rows, table_of_text


def read_source(source: object, field: Field, options: Options) -> Reading:
    given, notes = options.columns or {}, list[str]()
    if isinstance(source, pd.DataFrame):
        name = "The DataFrame"
        table = table_of_rows(name, sheet.rows_of_frame(name, source), given)
    elif not isinstance(source, str | os.PathLike):
        raise TypeError(f"source must be a path, a DataFrame or a function, not {source!r:.80}.")
    elif (path := Path(source)).is_dir():
        return matrices.read_folder(path, options, field.title)
    elif (data := sheet.read_bytes(path)).startswith(b"PK\x03\x04"):
        name = path.name
        pages = (table_of_rows(*page, given) for page in sheet.rows_of_workbook(name, data))
        table = next(filter(None, pages), None)
        if any(pages):
            raise ValueError(f"{name} has results on several sheets. Save the one you mean alone.")
    else:
        name = path.name
        text, notes = sheet.decoded(name, data, options.encoding)
        table = table_of_text(name, text, given)
        # A matrix may have a title such as "Function 5", but it has no column of problems.
        if matrices.NAME.fullmatch(name) and not (table and table.is_labelled()):
            return matrices.read_matrices(name, [path], options, field.title)
    if table is None:
        raise ValueError(
            f"{name} has no header row with a column named 'problem' or 'function', or with "
            f"functions such as F1, in its first {sheet.TITLE_LIMIT} rows. Name the column: "
            "--column HEADING=problem. A matrix without a header must be called Name_F_D.txt."
        )
    reading = read_table(table, options, field.experiment)
    reading.warnings += notes
    return reading
