"""Measuring cells in parallel, on this machine's cores or on a Dask cluster."""

import sys
from collections.abc import Generator, Iterator, Sequence
from concurrent.futures.process import BrokenProcessPool
from contextlib import closing

from joblib import Parallel, cpu_count, delayed, parallel_config
from threadpoolctl import threadpool_limits

from sparrow import digests
from sparrow.algorithms import algorithm
from sparrow.errors import SparrowError
from sparrow.runs.cell import Cell
from sparrow.runs.fingerprint import is_current
from sparrow.runs.record import Record, measure

WORKER_PATIENCE = 60  # seconds for a cluster's first worker to join
_AFTER_A_DEATH = (
    "The usual cause is too little memory: use fewer workers, or smaller sizes. "
    "Finished cells are kept; rerun to resume."
)

Signed = tuple[Record, dict[str, str]]  # with the digests of the code that made it


def measure_all(
    cells: Sequence[Cell], workers: int | None = None, scheduler: str | None = None
) -> Iterator[Record]:
    """Yield the records as they finish, having checked that this very code made them."""
    arrivals = _on_cluster(cells, scheduler) if scheduler else _on_cores(cells, workers)
    with closing(arrivals):
        for record, theirs in arrivals:
            cell, ours = record.cell, digests.AT_IMPORT
            differing = [name for name in ours if theirs.get(name, ours[name]) != ours[name]]
            if differing or not is_current(cell, record.fingerprint):
                raise SparrowError(
                    f"A worker has different code ({', '.join(differing) or 'by its fingerprint'}),"
                    f" so its runs of {cell.algorithm} on {cell.problem} were refused. Install the "
                    "same versions everywhere; after an edit, restart the kernel and the workers."
                )
            yield record


def _signed(cell: Cell) -> Signed:
    """Measure a cell on one thread, and say which code did so."""
    algorithm(cell.algorithm)  # import it now: only a loaded BLAS can be limited
    with threadpool_limits(1):
        return measure(cell), digests.AT_IMPORT


def _on_cores(cells: Sequence[Cell], workers: int | None) -> Generator[Signed]:
    with parallel_config("loky", inner_max_num_threads=1):
        parallel = Parallel(workers or cpu_count(), batch_size=1, return_as="generator_unordered")
        try:
            yield from parallel(delayed(_signed)(cell) for cell in cells)
        except BrokenProcessPool as error:
            raise SparrowError(f"A worker died. {_AFTER_A_DEATH}") from error


def _on_cluster(cells: Sequence[Cell], scheduler: str) -> Generator[Signed]:
    try:
        from distributed import Client, KilledWorker, as_completed
    except ImportError as error:
        raise ImportError('--scheduler needs Dask: pip install ".[dask]"') from error
    try:
        client = Client(scheduler, timeout=10)
    except (OSError, ValueError) as error:
        raise ConnectionError(f"No Dask scheduler answers at {scheduler}: {error}") from error
    with client:
        if not client.nthreads():
            lack = f"The Dask scheduler at {scheduler} has no workers"
            print(f"{lack}. Waiting {WORKER_PATIENCE} seconds for one.", file=sys.stderr)
            try:
                client.wait_for_workers(1, timeout=WORKER_PATIENCE)
            except TimeoutError as error:
                raise ConnectionError(f"{lack}. Start one: dask worker {scheduler}") from error
        for future in as_completed(client.map(_signed, cells, pure=False)):
            try:
                yield future.result()
            except KilledWorker as error:
                raise SparrowError(
                    f"Every Dask worker that tried one of the cells died. {_AFTER_A_DEATH}"
                ) from error
            except (ImportError, AttributeError, RuntimeError) as error:
                raise SparrowError(
                    f"A Dask worker could not run this code ({error}). If it has different code, "
                    "install this version of sparrow-companion on every worker."
                ) from error
