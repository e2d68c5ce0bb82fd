"""Overlaps one stage of a run with the next. Polars lets go of the interpreter, so threads are enough."""

from collections.abc import Generator, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

T = TypeVar("T")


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
