"""The receipts: a line for each run, kept beside the database so that a run which it loses can be named.

Line N is run N's. It is written after the run is committed and before it is answered, so any mark on it shows that the
run was made. The lines have one length, and the file ends in blank ones, so that a committed run has room for its own.
"""

import os
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO, NamedTuple

from audit.durable import open_private, put_in_place, sync_file
from audit.record import RunRecord

FILE_NAME = "receipts"
# It divides a sector, so a power cut cannot tear a line.
_WIDTH = 128
_BLOCK = 32 * _WIDTH
_BLANKS = b" \n\0"
_LINE = re.compile(rb"([0-9]+) ([a-z0-9]{12}) ([0-9]+) ([0-9T:-]{19}Z) ([0-9a-f]{64}) *\n")


def _line(text: str) -> bytes:
    return f"{text:{_WIDTH - 1}}\n".encode()


HEADING = _line("Receipts of the audit trail: number, run, decisions, time, hash. Keep this file with trail.sqlite.")
# For a run that was already beyond reading when its receipt was made.
UNKNOWN = _line("?")


class Receipt(NamedTuple):
    number: int
    run: str
    decisions: int
    at: str
    hash: str

    @classmethod
    def of(cls, record: RunRecord) -> "Receipt":
        return cls(record.seq, record.id, record.decisions, f"{record.at:%Y-%m-%dT%H:%M:%SZ}", record.hash)

    @classmethod
    def parse(cls, line: bytes) -> "Receipt | None":
        if not (found := _LINE.fullmatch(line)):
            return None
        number, run, decisions, at, hash = map(bytes.decode, found.groups())
        return cls(int(number), run, int(decisions), at, hash)

    @property
    def line(self) -> bytes:
        return _line(" ".join(map(str, self)))

    def __str__(self) -> str:
        ids = f"{self.run}-1" + f" to {self.run}-{self.decisions}" * (self.decisions > 1)
        held = f", with decision{'s' * (self.decisions > 1)} {ids}" if self.decisions else ""
        return f"Run {self.run} (number {self.number}, recorded {self.at}{held})"


class Newest(NamedTuple):
    """The last line with any mark on it. `receipt` is None if that cannot be read, or is the heading."""

    number: int
    receipt: Receipt | None


def _newest_in(file: BinaryIO) -> Newest | None:
    for start in reversed(range(0, file.seek(0, os.SEEK_END), _BLOCK)):
        file.seek(start)
        block = file.read(_BLOCK)
        if used := len(block.rstrip(_BLANKS)):
            at = (used - 1) // _WIDTH * _WIDTH
            return Newest((start + at) // _WIDTH, Receipt.parse(block[at : at + _WIDTH]))
    return None


class Receipts:
    def __init__(self, folder: Path) -> None:
        self.path = folder / FILE_NAME

    def newest(self) -> Newest | None:
        """None if the file is missing or empty."""
        try:
            with self.path.open("rb", buffering=0) as file:
                return _newest_in(file)
        except FileNotFoundError:
            return None

    def lines(self) -> list[bytes]:
        """From the heading to the newest, so that a line's index is its run's number."""
        try:
            content = self.path.read_bytes()
        except FileNotFoundError:
            return []
        return [content[at : at + _WIDTH] for at in range(0, len(content.rstrip(_BLANKS)), _WIDTH)]

    def replace(self, lines: Iterable[bytes]) -> None:
        """Only for the holder of the trail's lock, as is `adding`."""
        draft = self.path.with_suffix(".new")
        with open(draft, "wb", opener=open_private) as file:
            file.writelines(lines)
            put_in_place(file, self.path)

    @contextmanager
    def adding(self, number: int) -> Iterator[list[Receipt]]:
        """Makes room for that run's receipt. Those that the block puts in the list are on disk when it ends."""
        with self.path.open("r+b") as file:
            if (size := file.seek(0, os.SEEK_END)) < (number + 1) * _WIDTH:
                file.write((_line("") * (_BLOCK // _WIDTH))[size % _BLOCK :])
                file.flush()
            added: list[Receipt] = []
            yield added
            for receipt in added:
                file.seek(receipt.number * _WIDTH)
                file.write(receipt.line)
                sync_file(file)
