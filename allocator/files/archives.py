"""The one guard for zip archives: downloads, workbooks and bundles. Each kind has its own figures for the limits.

`name` is the subject of any message: a file's name, or "It" where the caller names the file.
"""

import lzma
import math
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import IO, Any, cast

from allocator.core.cells import quoted
from allocator.core.errors import InputError
from allocator.core.limits import MIB, ArchiveLimits

# The list of members is read whole before it can be counted, so it has a size to keep within.
_LISTING_BYTES_PER_MEMBER = 1_000
# The search for that list may read the longest comment that an archive can end with.
_END_BYTES = 66_000
_UNPACKING_FAULTS = (zipfile.BadZipFile, zlib.error, lzma.LZMAError)
FAULTS = (*_UNPACKING_FAULTS, EOFError, OSError, OverflowError, RuntimeError, ValueError)


class LimitError(InputError):
    """An archive is past a limit, so none of it is read."""


@dataclass
class Allowance:
    """What one archive, and those inside it, have used of their limits."""

    limits: ArchiveLimits
    name: str = "It"
    expanded: int = 0
    members: int = 0

    def spend(self, members: list[zipfile.ZipInfo], counted: bool = True) -> None:
        limits, unpacked = self.limits, sum(member.file_size for member in members)
        self.members += len(members) if counted else 0
        self.expanded += unpacked
        if self.members > limits.members:
            raise _crowded(self.name, limits)
        if self.expanded > limits.total_bytes:
            raise LimitError(f"{self.name} expands to more than {size_in_words(limits.total_bytes)}.")
        for member in members:
            if limits.member_bytes and member.file_size > limits.member_bytes:
                raise LimitError(f"{self._subject(member)} expands to more than {size_in_words(limits.member_bytes)}.")
            self._check_ratio(member, member.file_size, member.compress_size)
        self._check_ratio(None, unpacked, sum(member.compress_size for member in members))

    def _check_ratio(self, member: zipfile.ZipInfo | None, size: int, packed: int) -> None:
        if (ratio := self.limits.ratio) and size > max(self.limits.ratio_from_bytes, ratio * packed):
            raise LimitError(f"{self._subject(member)} expands to {size:,} bytes. The limit is {ratio} times its size.")

    def _subject(self, member: zipfile.ZipInfo | None) -> str:
        return f"{self.name} holds {quoted(member.filename)}, which" if member else self.name


def size_in_words(size: int) -> str:
    return f"{size:,} bytes" if size % MIB else f"{size // MIB:,} MiB"


def is_zip(start: bytes) -> bool:
    return start[:4] in (b"PK\x03\x04", b"PK\x05\x06")


def list_archive(stream: IO[bytes], limits: ArchiveLimits, name: str = "It") -> zipfile.ZipFile:
    """For a caller that spends an allowance itself, and takes each member through `read_member`."""
    rationed = _Rationed(stream, _END_BYTES + limits.members * _LISTING_BYTES_PER_MEMBER, _crowded(name, limits))
    with damage_reported(name):
        archive = zipfile.ZipFile(cast(IO[bytes], rationed))
    rationed.left = math.inf
    return archive


def open_archive(stream: IO[bytes], allowance: Allowance, counted: bool = True) -> zipfile.ZipFile:
    """An archive that is within the allowance, and whose every member is safe to read."""
    archive = list_archive(stream, allowance.limits, allowance.name)
    allowance.spend(archive.infolist(), counted)
    for member in archive.infolist():
        _check_readable(member, allowance.name)
    return archive


def read_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo, at_most: int | None = None) -> bytes:
    """Never more than the size that the member declares: one that lies fails its checksum."""
    _check_readable(member, "It")
    with damage_reported("It"), archive.open(member) as stream:
        return stream.read(at_most or member.file_size + 1)


@contextmanager
def damage_reported(name: str, *others: type[Exception]) -> Iterator[None]:
    try:
        yield
    except BaseException as error:
        # A panic in calamine is not an Exception, and its class cannot be imported.
        if isinstance(error, FAULTS + others) or type(error).__name__ == "PanicException":
            raise InputError(f"{name} is damaged or incomplete ({error}). Download or save it again.") from error
        raise


def _check_readable(member: zipfile.ZipInfo, name: str) -> None:
    if member.flag_bits & 1:
        raise InputError(f"{name} is protected by a password.")
    # The other methods are expanded without a bound on each step.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise InputError(f"{name} is compressed by an unusual method. Unpack it, or save it again.")


def _crowded(name: str, limits: ArchiveLimits) -> LimitError:
    return LimitError(f"{name} holds too many files: the limit is {limits.members:,}.")


class _Rationed:
    """A stream that refuses to give more than so many bytes."""

    def __init__(self, stream: IO[bytes], left: float, refusal: LimitError) -> None:
        self._stream, self.left, self._refusal = stream, left, refusal

    def read(self, size: int = -1) -> bytes:
        data = self._stream.read(size if self.left == math.inf or 0 <= size <= self.left else int(self.left) + 1)
        self.left -= len(data)
        if self.left < 0:
            raise self._refusal
        return data

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)
