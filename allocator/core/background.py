"""Overlaps one stage of a run with the next. Polars and calamine let go of the interpreter, so threads are enough."""

from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from typing import ParamSpec, TypeVar

P = ParamSpec("P")
T = TypeVar("T")
R = TypeVar("R")


class AtOnce(Executor):
    """For work that takes less time than starting a thread."""

    def submit(self, work: Callable[P, R], /, *arguments: P.args, **named: P.kwargs) -> Future[R]:
        done: Future[R] = Future()
        done.set_result(work(*arguments, **named))
        return done


def ahead(items: Iterator[T]) -> Generator[T, None, None]:
    """Each item is made while the one before it is in use.

    The first is made on the caller's thread: it may take minutes, and only that thread can be interrupted.
    """
    item = next(items, None)
    with ThreadPoolExecutor(1) as worker:
        while item is not None:
            coming = worker.submit(next, items, None)
            yield item
            item = coming.result()


def two_at_a_time(work: Callable[[T], R], items: Iterable[T]) -> Generator[Future[R], None, None]:
    """Each item's work, in order. The next two are under way while one is in use."""
    with ThreadPoolExecutor(2) as workers:
        begun: deque[Future[R]] = deque()
        for item in items:
            begun.append(workers.submit(work, item))
            if len(begun) > 2:
                yield begun.popleft()
        yield from begun
