"""For maintainers: `make pin`, or `python -m sparrow.book.pin [PAPER...]`, rewrites `data/results`.

Each notebook runs at its defaults. Its verdicts and tables are pinned, and its new runs stored.
"""

import shutil
import sys
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory

from sparrow.book import notebooks
from sparrow.page.job import Job
from sparrow.paths import RESULTS, chapters
from sparrow.pinned import pinned_cells
from sparrow.runs import parquet
from sparrow.runs.book_runs import BookRuns
from sparrow.runs.cell import Cell
from sparrow.runs.collect import collect


def pin(paper: str) -> None:
    with TemporaryDirectory() as scratch:
        notebooks.execute(paper, {}, Job(results=scratch))
        experiments = pinned_cells(paper, Path(scratch)).values()
        ship(paper, [Cell(**cell) for cells in experiments for cell in cells])
        Path(scratch, paper, "origins.txt").unlink()
        shutil.rmtree(RESULTS / paper, ignore_errors=True)
        shutil.copytree(Path(scratch, paper), RESULTS / paper)


def ship(paper: str, cells: list[Cell]) -> None:
    """Git keeps every version, so new runs get a new file, and old files change only if need be."""
    shipped, missing = BookRuns(paper), {cell.key: cell for cell in cells}
    current = {record.cell.key for record in shipped.sort_out(missing)[0]}
    for path in shipped.files():
        records = parquet.read_if_sound(path)
        kept = [record for record in records if record.cell.key in current]
        if not kept:
            path.unlink()
        elif len(kept) < len(records):
            parquet.write(path, kept)
    if new := [cell for key, cell in missing.items() if key not in current]:
        names = (f"{paper}.{n}.parquet" if n > 1 else f"{paper}.parquet" for n in count(1))
        path = next(RESULTS / name for name in names if not (RESULTS / name).exists())
        found = collect(new).records
        parquet.write(path, [found[cell.key] for cell in new])
        print(f"{path.name}: {len(new)} cells, {path.stat().st_size / 1e6:.1f} MB")


if __name__ == "__main__":
    for name in sys.argv[1:] or chapters():
        pin(name)
        print(f"Pinned {name}")
