"""Worker processes for one function. Loky's, unlike multiprocessing's, take a lambda."""

import pickle
import signal
import time
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait

import cloudpickle
from joblib.externals.loky import ProcessPoolExecutor, cpu_count

from sparrow.arrays import Array

IDLE_SECONDS = 300  # after which a worker leaves, so that a killed job strands none for long


class Pool:
    """Maps one function over points, in worker processes.

    Each point is held back until a worker is free, as loky cannot be killed with work in waiting.
    """

    def __init__(self, workers: int, function: Callable[[Array], float]) -> None:
        try:
            pickled = cloudpickle.dumps(function)
        except (pickle.PicklingError, TypeError) as error:
            raise TypeError(
                f"workers={workers} sends fun and args to other processes, but they cannot be "
                f"pickled ({error}). Use threads: workers=ThreadPoolExecutor().map."
            ) from error
        self._size = cpu_count() if workers == -1 else workers
        self._executor = ProcessPoolExecutor(
            self._size, timeout=IDLE_SECONDS, initializer=_prepare_worker, initargs=(pickled,)
        )
        self._sent: deque[Future[float]] = deque()

    def map(self, points: list[Array]) -> Iterator[float]:
        """Yield the function's value at each point, in order."""
        for x in points:
            busy = [future for future in self._sent if not future.done()]
            if len(busy) >= self._size:
                wait(busy, return_when=FIRST_COMPLETED)
            while self._sent and self._sent[0].done():
                yield self._sent.popleft().result()
            self._sent.append(self._executor.submit(_call_in_worker, x))
        while self._sent:
            yield self._sent.popleft().result()

    def close(self) -> None:
        """Kill the workers, once no point is left waiting for one."""
        while not all(future.running() or future.done() for future in self._sent):
            time.sleep(0.001)
        self._executor.shutdown(kill_workers=True)


_in_worker: Callable[[Array], float]


def _prepare_worker(pickled: bytes) -> None:
    """Load the function into this worker, so that it travels once and not with every point."""
    global _in_worker
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # after Ctrl-C the parent ends its workers
    _in_worker = pickle.loads(pickled)


def _call_in_worker(x: Array) -> float:
    return _in_worker(x)
