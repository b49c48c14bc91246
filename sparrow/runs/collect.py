"""Getting a record for every cell: shipped, else cached, else computed and cached."""

import sys
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cache
from hashlib import sha256
from pathlib import Path
from tempfile import TemporaryFile

from tqdm import tqdm

from sparrow import digests
from sparrow.paths import chapters
from sparrow.pinned import manifest
from sparrow.runs import parquet
from sparrow.runs.cell import Cell
from sparrow.runs.fingerprint import is_current
from sparrow.runs.record import Record
from sparrow.runs.workers import measure_all


@dataclass
class Collection:
    records: dict[str, Record] = field(default_factory=dict)  # by the cell's key
    origins: Counter[str] = field(default_factory=Counter)

    def add(self, record: Record, origin: str) -> None:
        self.records[record.cell.key] = record
        self.origins[origin] += 1


def collect(
    cells: Iterable[Cell],
    shipped: Iterable[Record] = (),
    *,
    since: int = 0,
    workers: int | None = None,
    scheduler: str | None = None,
    title: str = "runs",
) -> Collection:
    """`shipped` is taken on trust. A cached cell must be newer than `since`, in nanoseconds."""
    wanted = {cell.key: cell for cell in cells}
    found = Collection()
    for record in shipped:
        if record.cell.key in wanted:
            found.add(record, "shipped")
    for key in wanted.keys() - found.records.keys():
        if cached := _cached(wanted[key], since):
            found.add(cached, "cached")

    if missing := [cell for key, cell in wanted.items() if key not in found.records]:
        with parquet.writing_to(parquet.cache_directory()):  # fail before the work, not after it
            TemporaryFile(dir=parquet.cache_directory()).close()
        measured = measure_all(missing, workers, scheduler)
        for record in tqdm(
            measured, title, len(missing), unit="cell", mininterval=1, file=sys.stderr
        ):
            parquet.write(parquet.cached_path(record.cell, _edits()), [record])
            found.add(record, "computed")
    return found


def _cached(cell: Cell, since: int) -> Record | None:
    """The cached record, unless it is older than `since` or the code has changed under it."""
    for path in dict.fromkeys([parquet.cached_path(cell, _edits()), parquet.cached_path(cell)]):
        for record in parquet.read_if_sound(path):
            recent = path.stat().st_mtime_ns > since
            if recent and record.cell == cell and is_current(cell, record.fingerprint):
                return record
    return None


@cache
def _edits() -> str:
    """Marks the runs of code that is not the book's, since a fingerprint can miss an edit."""
    loaded = digests.AT_IMPORT.items()
    pinned = [manifest(paper)["sources"] for paper in chapters()]
    if any(files and files.items() <= loaded for files in pinned):
        return ""
    return f".{sha256(str(loaded).encode()).hexdigest()[:12]}"


def mark_fresh_job(description: str) -> Path:
    """A file as old as this job's first attempt, so that a fresh job resumes too."""
    name = sha256(description.encode()).hexdigest()[:32]
    marker = parquet.cache_directory() / f"{name}.fresh"
    with parquet.writing_to(marker.parent):
        marker.open("a").close()
    return marker
