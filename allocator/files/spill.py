"""Frames set aside on disk, in a file with no name, so that nothing is left behind however the process ends."""

import io
import tempfile
import threading
import weakref
from collections import defaultdict
from collections.abc import Iterator
from contextlib import ExitStack
from functools import cached_property

import polars as pl

from allocator.core.errors import InputError


class Spill:
    def __init__(self, room: int = 0) -> None:
        """The first frames stay in memory, up to `room` bytes of them."""
        self._room, self._opened = room, ExitStack()
        # The file has one position, and two threads may read.
        self._turn = threading.Lock()
        self._close = weakref.finalize(self, self._opened.close)
        self._places: defaultdict[tuple[str, int], list[tuple[int, int] | pl.DataFrame]] = defaultdict(list)

    def __enter__(self) -> "Spill":
        return self

    def __exit__(self, *_: object) -> None:
        self._close()

    @cached_property
    def _file(self) -> io.FileIO:
        return self._opened.enter_context(tempfile.TemporaryFile(buffering=0))

    def add(self, kind: str, number: int, frame: pl.DataFrame) -> None:
        # The estimate leaves out the 16 bytes by which each text is found.
        self._room -= int(frame.estimated_size()) + 16 * frame.height * frame.dtypes.count(pl.String())
        if self._room > 0:
            self._places[kind, number].append(frame)
            return
        packed = io.BytesIO()
        frame.write_ipc(packed, compression="lz4")
        rest = packed.getbuffer()
        try:
            with self._turn:
                start = self._file.seek(0, io.SEEK_END)
                while rest:
                    rest = rest[self._file.write(rest) :]
        except OSError as error:
            raise InputError(
                f"A file this large needs working space in {tempfile.gettempdir()}: {error.strerror}. "
                "Set TMPDIR to a folder with more room."
            ) from None
        self._places[kind, number].append((start, packed.tell()))

    def spread(self, kind: str, frame: pl.DataFrame, numbers: pl.Series) -> None:
        """Add each row under its own number."""
        labelled = frame.with_columns(numbers.alias("spill.number"))
        for (number,), part in labelled.partition_by("spill.number", as_dict=True, include_key=False).items():
            self.add(kind, number, part)

    def frames(self, kind: str, number: int) -> list[pl.DataFrame]:
        return list(self.each(kind, number))

    def each(self, kind: str, number: int = 0) -> Iterator[pl.DataFrame]:
        for place in self._places.get((kind, number), ()):
            if isinstance(place, pl.DataFrame):
                yield place
            else:
                with self._turn:
                    self._file.seek(place[0])
                    packed = self._file.read(place[1])
                yield pl.read_ipc(packed)
