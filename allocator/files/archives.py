"""Opens zip archives within limits set well above real use. An xlsx file is one too."""

import lzma
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import IO

from allocator.core.errors import InputError

MIB = 2**20
# Of a file on disk or in an archive. The largest published table is 34 MB.
MAX_FILE_BYTES = 256 * MIB
# Of an archive, with everything nested in it.
MAX_EXPANDED_BYTES = 2048 * MIB
MAX_MEMBERS = 2_000
MAX_DEPTH = 3
# MDD's tables shrink about fifty times. Small files may shrink as they like.
MAX_RATIO = 300
_RATIO_APPLIES_FROM = 10 * MIB
# The list of members is read whole before it can be counted.
_MAX_DIRECTORY_BYTES = 2 * MIB

_DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, NotImplementedError, ValueError, OSError)


class LimitError(InputError):
    """An archive is past a limit, so none of it is read."""


@dataclass
class Allowance:
    """What one archive, and those inside it, may still expand to."""

    limit: int = MAX_EXPANDED_BYTES
    expanded: int = 0
    members: int = 0

    def spend(self, members: list[zipfile.ZipInfo], counted: bool = True) -> None:
        self.members += len(members) if counted else 0
        self.expanded += sum(member.file_size for member in members)
        if self.members > MAX_MEMBERS:
            raise LimitError(f"It holds more than {MAX_MEMBERS:,} files.")
        if self.expanded > self.limit:
            raise LimitError(f"It expands to more than {self.limit // MIB:,} MiB.")
        for member in members:
            if member.file_size > MAX_FILE_BYTES:
                raise LimitError(f"{member.filename} in it expands to more than {MAX_FILE_BYTES // MIB} MiB.")
            if member.file_size > max(_RATIO_APPLIES_FROM, MAX_RATIO * member.compress_size):
                raise LimitError(f"{member.filename} in it expands more than {MAX_RATIO} times.")


def is_zip(start: bytes) -> bool:
    return start[:4] in (b"PK\x03\x04", b"PK\x05\x06")


def open_archive(stream: IO[bytes]) -> zipfile.ZipFile:
    with _damage_reported():
        # The standard library has no public way to see the directory's size before reading it.
        end = zipfile._EndRecData(stream)  # type: ignore[attr-defined]
        if end and end[zipfile._ECD_SIZE] > _MAX_DIRECTORY_BYTES:  # type: ignore[attr-defined]
            raise LimitError(f"It holds more than {MAX_MEMBERS:,} files.")
        return zipfile.ZipFile(stream)


def read_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo, at_most: int | None = None) -> bytes:
    """Never more than the size that the member declares: one that lies fails its checksum."""
    if member.flag_bits & 1:
        raise InputError("It is protected by a password.")
    # The other methods are expanded without a bound on each step.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise InputError("It is compressed by an unusual method. Unpack it and import the files.")
    with _damage_reported(), archive.open(member) as stream:
        return stream.read(at_most or member.file_size + 1)


@contextmanager
def _damage_reported() -> Iterator[None]:
    try:
        yield
    except _DAMAGE as error:
        raise InputError(f"It is damaged or cut short ({error}). Download it again.") from error
