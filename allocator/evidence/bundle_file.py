"""A bundle as a file: a zip whose every member is vouched for by a hash, up to the export's record in the chain."""

import io
import re
import stat
import zipfile
import zlib
from collections.abc import Mapping
from pathlib import Path

from allocator.core.errors import InputError

FORMAT = 2
EVIDENCE, SEAL, CONTENTS = "evidence.json", "export-record.json", "contents/"
# Packed or unpacked, zips within it included.
MAX_BYTES = 256 << 20
MAX_MEMBERS = 10_000

_MEMBER = re.compile(rf"{re.escape(EVIDENCE)}|{re.escape(SEAL)}|{CONTENTS}[0-9a-f]{{64}}")
ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, ValueError, RuntimeError, OverflowError, OSError)


class BundleError(InputError):
    """The file is not an intact bundle."""


def write_members(archive: zipfile.ZipFile, members: Mapping[str, bytes]) -> None:
    for name, content in members.items():
        member = zipfile.ZipInfo(name)
        member.external_attr = (stat.S_IFREG | 0o600) << 16
        archive.writestr(member, content, zipfile.ZIP_DEFLATED)


def too_large(members: Mapping[str, bytes]) -> bool:
    """Schedules are zips themselves, and are opened when a decision needs them."""
    size = sum(map(len, members.values()))
    for content in members.values():
        if zipfile.is_zipfile(io.BytesIO(content)):
            with zipfile.ZipFile(io.BytesIO(content)) as inner:
                size += _unpacked_size(inner)
    return size > MAX_BYTES or len(members) > MAX_MEMBERS


def _unpacked_size(archive: zipfile.ZipFile) -> int:
    if any(each.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for each in archive.infolist()):
        raise zipfile.BadZipFile("unknown kind of compression")
    return sum(each.file_size for each in archive.infolist())


def read_members(path: Path) -> dict[str, bytes]:
    """Into memory: nothing is unpacked to disk."""
    if not path.is_file():
        raise InputError(f"There is no bundle {path}.")
    oversized = BundleError(f"{path} is too large for a bundle: over {MAX_BYTES >> 20} MB or {MAX_MEMBERS:,} files.")
    if path.stat().st_size > MAX_BYTES:
        raise oversized
    with path.open("rb") as file:
        try:
            with zipfile.ZipFile(file) as archive:
                # Zipping an unpacked bundle again adds an entry for the folder.
                listed = [each for each in archive.infolist() if each.filename != CONTENTS]
                if len(listed) > MAX_MEMBERS or _unpacked_size(archive) > MAX_BYTES:
                    raise oversized
                members: dict[str, bytes] = {}
                for each in listed:
                    if not _MEMBER.fullmatch(each.filename) or each.filename in members:
                        raise BundleError(f"{path} holds {each.filename[:80]!r}, which is no part of a bundle.")
                    with archive.open(each) as member:
                        members[each.filename] = member.read(each.file_size)
            if too_large(members):
                raise oversized
        except ZIP_FAULTS as fault:
            raise BundleError(f"{path} is not a bundle from `duos audit export`, or is damaged: {fault}.") from None
    return members
