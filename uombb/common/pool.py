"""Running a function over many items in other processes, where one item's crash or hang costs only that item.

A worker is a fresh Python that is sent pickled calls through a pipe. It starts alike on every system and, unlike
those of `multiprocessing`, never imports the caller's script, which therefore needs no `__main__` guard.
"""

import contextlib
import gc
import importlib
import os
import pickle
import signal
import subprocess
import sys
import threading
import traceback
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any, Literal, Self, TypeVar

from uombb.common.errors import UombbError
from uombb.common.tuning import tune_process

Item = TypeVar("Item")
Result = TypeVar("Result")

SECONDS = 120.0
"""How long one item may take."""

_MOST_DEFAULT_JOBS = 8
_AHEAD_PER_JOB = 4
_WAKE_SECONDS = 0.25  # On Windows, Ctrl-C does not end a wait that has no timeout.
_START = "import sys; sys.path[:] = sys.argv[1:]; from uombb.common.pool import answer_calls; answer_calls()"


@dataclass(frozen=True)
class Lost:
    """Stands in for the result of an item whose worker died or ran out of time."""

    cause: Literal["worker_died", "timed_out"]
    words: str
    """What happened, to follow a subject: "took more than 120 seconds"."""


def default_jobs() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MOST_DEFAULT_JOBS)


def run_each(
    function: Callable[[Item], Result], items: Sequence[Item], *, jobs: int | None = None, seconds: float = SECONDS
) -> Generator[Result | Lost, None, None]:
    """`function` of each item, in order. One item, or one job, is run in this process, with no time limit.

    The function (a module's own, or a `functools.partial` of one), the items and the results must pickle. What it
    raises is raised here. Use `contextlib.closing` on the generator, so that leaving early stops the workers.
    """
    if jobs is not None and jobs < 1:
        raise UombbError(f"The number of jobs is {jobs}. It must be at least 1.")
    if jobs == 1 or len(items) <= 1:
        yield from map(function, items)
        return
    with Pool(jobs, seconds) as pool:
        yield from pool.map(function, items)


class Pool:
    """Workers that start when first needed and stay until it is closed. Several threads can share one."""

    def __init__(self, jobs: int | None = None, seconds: float = SECONDS) -> None:
        self._jobs = jobs or default_jobs()
        self._seconds = seconds
        self._threads = ThreadPoolExecutor(self._jobs, "uombb-pool")
        self._workers: dict[int, _Worker] = {}
        self._lock = threading.Lock()
        self._closed = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def run(self, function: Callable[[Item], Result], item: Item) -> Result | Lost:
        return _awaited(self._threads.submit(self._call, function, item))

    def start(self, function: Callable[[Item], object], item: Item) -> None:
        """Set a worker to a call whose result is not wanted, such as a slow import, and do not wait for it."""
        self._threads.submit(self._call, function, item)

    def map(self, function: Callable[[Item], Result], items: Iterable[Item]) -> Generator[Result | Lost, None, None]:
        """The results in order. Only a few items are taken ahead, so callers that share the pool take turns."""
        pending: deque[Future[Result | Lost]] = deque()
        try:
            for item in items:
                pending.append(self._threads.submit(self._call, function, item))
                if len(pending) >= self._jobs * _AHEAD_PER_JOB:
                    yield _awaited(pending.popleft())
            while pending:
                yield _awaited(pending.popleft())
        finally:
            for future in pending:
                future.cancel()

    def close(self) -> None:
        """Stop every worker now, busy or not."""
        with self._lock:
            self._closed = True
            for worker in self._workers.values():
                worker.kill()
        self._threads.shutdown(cancel_futures=True)
        while self._workers:
            self._workers.popitem()[1].release()

    def _call(self, function: Callable[[Item], Result], item: Item) -> Result | Lost:
        answer = self._own_worker().ask(pickle.dumps((function, item)), self._seconds)
        if isinstance(answer, Lost):
            return answer
        result: Result
        result, error = answer
        if error:
            raise error
        return result

    def _own_worker(self) -> "_Worker":
        """Each thread keeps one worker, and replaces it when it has gone."""
        thread = threading.get_ident()
        with self._lock:
            if self._closed:
                raise UombbError("The work was stopped.")
            if thread in self._workers and not self._workers[thread].alive:
                self._workers.pop(thread).release()
            if thread not in self._workers:
                self._workers[thread] = _Worker()
            return self._workers[thread]


_HELPER: ContextVar[Pool | None] = ContextVar("helper", default=None)


@contextlib.contextmanager
def helper_process(module: str) -> Iterator[None]:
    """Within this, a second process imports a slow `module` while this one works, and answers `by_helper`."""
    with Pool(1) as pool:
        pool.start(_import, module)
        token = _HELPER.set(pool)
        try:
            yield
        finally:
            _HELPER.reset(token)


def by_helper(function: Callable[[Item], Result], item: Item) -> Result:
    """Return `function(item)`, from the helper process if there is one and it answers, and otherwise from this."""
    if (pool := _HELPER.get()) and not isinstance(answer := pool.run(function, item), Lost):
        return answer
    return function(item)


def _import(module: str) -> None:
    importlib.import_module(module)


def _awaited(future: Future[Result]) -> Result:
    while not future.done():
        wait([future], _WAKE_SECONDS)
    return future.result()


class _Worker:
    def __init__(self) -> None:
        self._killed = False
        # In a process group of its own, so that Ctrl-C reaches only the parent.
        self._process = subprocess.Popen(
            [sys.executable, "-c", _START, *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        assert self._process.stdin and self._process.stdout
        self._calls, self._answers = self._process.stdin, self._process.stdout

    @property
    def alive(self) -> bool:
        return not self._killed and self._process.poll() is None

    def ask(self, call: bytes, seconds: float) -> tuple[Any, Exception | None] | Lost:
        alarm = threading.Timer(seconds, self.kill)
        alarm.start()
        try:
            self._calls.write(call)
            self._calls.flush()
            answer: tuple[Any, Exception | None] = pickle.load(self._answers)
        except (EOFError, OSError, pickle.UnpicklingError):
            late = self._killed
            self.kill()
            if late:
                return Lost("timed_out", f"took more than {seconds:g} seconds")
            return Lost("worker_died", "stopped without an answer, perhaps for lack of memory")
        finally:
            alarm.cancel()
        return answer

    def kill(self) -> None:
        self._killed = True
        self._process.kill()

    def release(self) -> None:
        self._process.wait()
        self._answers.close()
        with contextlib.suppress(OSError):
            self._calls.close()


def answer_calls() -> None:
    """The life of a worker, which ends when its parent closes the pipe or is gone."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    tune_process()
    answers, sys.stdout = sys.stdout.buffer, sys.stderr
    with contextlib.suppress(EOFError, OSError):
        while True:
            function, item = pickle.load(sys.stdin.buffer)
            answers.write(_answer(function, item))
            answers.flush()
            gc.collect(1)  # Collections are rare here, and a written workbook leaves tens of megabytes in cycles.
    os._exit(0)


def _answer(function: Callable[[Item], object], item: Item) -> bytes:
    try:
        return pickle.dumps((function(item), None))
    except Exception as error:
        error.add_note(f"In a worker process:\n{traceback.format_exc()}")
        return pickle.dumps((None, error))
