"""Checking a chapter's shipped runs against today's code."""

import numpy as np

from sparrow.runs import parquet
from sparrow.runs.book_runs import BookRuns
from sparrow.runs.fingerprint import forget, is_current
from sparrow.runs.record import Record
from sparrow.runs.workers import measure_all
from sparrow.stats.measures import SOLVED, rank_sum

SAMPLE = 6
SAMPLE_SECONDS = 10  # cells that took longer are checked by fingerprint only
# Another CPU rounds differently, so its reruns are new samples of the same distribution.
ALARM_P_VALUE = 1e-4


def verify(paper: str) -> tuple[str, list[str]]:
    """Replay every fingerprint and rerun a sample of cells. Return a summary and the faults."""
    shipped = BookRuns(paper)
    stored = {r.cell.key: r for path in shipped.files() for r in parquet.read(path)}
    faults = [f"not stored: {cell}" for key, cell in shipped.cells.items() if key not in stored]
    if not shipped.cells:
        faults.append("nothing is stored")

    forget()
    faults += [f"stale: {r.cell}" for r in stored.values() if not is_current(r.cell, r.fingerprint)]

    # Keys are hashes, so their order gives a fixed sample that nobody chose.
    quick = [record.cell for record in stored.values() if record.seconds.sum() < SAMPLE_SECONDS]
    sample = sorted(quick, key=lambda cell: cell.key)[:SAMPLE]
    identical = 0
    for again in measure_all(sample, workers=1):
        identical += np.array_equal(again.value, stored[again.cell.key].value)
        if not _agree(again, stored[again.cell.key]):
            faults.append(f"a rerun differs: {again.cell}")
    summary = (
        f"{len(stored)} fingerprints replayed, {len(sample)} cells rerun "
        f"({identical} bit for bit), {len(faults)} faults"
    )
    return summary, faults


def _agree(first: Record, second: Record) -> bool:
    return all(
        np.allclose(ours, theirs, rtol=1e-6, atol=SOLVED)
        or rank_sum(ours, theirs)[0] >= ALARM_P_VALUE
        for ours, theirs in [(first.error, second.error), (first.curve_mean, second.curve_mean)]
    )
