"""Frames set aside on disk, in a file with no name, so that nothing is left behind however the process ends."""

import io
import tempfile
import weakref
from collections import defaultdict

import polars as pl

from allocator.core.errors import InputError


class Spill:
    def __init__(self) -> None:
        self._file = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115 - closed by the finalizer
        self._close = weakref.finalize(self, self._file.close)
        self._places: defaultdict[tuple[str, int], list[tuple[int, int]]] = defaultdict(list)

    def __enter__(self) -> "Spill":
        return self

    def __exit__(self, *_: object) -> None:
        self._close()

    def add(self, kind: str, number: int, frame: pl.DataFrame) -> None:
        packed = io.BytesIO()
        frame.write_ipc(packed, compression="lz4")
        start = self._file.seek(0, io.SEEK_END)
        rest = packed.getbuffer()
        try:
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
        found = []
        for start, size in self._places.get((kind, number), ()):
            self._file.seek(start)
            found.append(pl.read_ipc(self._file.read(size)))
        return found
