"""A bundle as a file: a zip whose every member is vouched for by a hash, up to the export's record in the chain."""

import io
import re
import stat
import zipfile
from collections.abc import Mapping
from pathlib import Path

from allocator.core.errors import InputError
from allocator.core.limits import ArchiveLimits
from allocator.files.archives import Allowance, LimitError, open_archive, read_member

FORMAT = 2
EVIDENCE, SEAL, CONTENTS = "evidence.json", "export-record.json", "contents/"
# Packed or unpacked, zips within it included.
MAX_BYTES = 256 << 20
MAX_MEMBERS = 10_000

_MEMBER = re.compile(rf"{re.escape(EVIDENCE)}|{re.escape(SEAL)}|{CONTENTS}[0-9a-f]{{64}}")


class BundleError(InputError):
    """The file is not an intact bundle."""


def write_members(archive: zipfile.ZipFile, members: Mapping[str, bytes]) -> None:
    for name, content in members.items():
        member = zipfile.ZipInfo(name)
        member.external_attr = (stat.S_IFREG | 0o600) << 16
        archive.writestr(member, content, zipfile.ZIP_DEFLATED)


def too_large(members: Mapping[str, bytes]) -> bool:
    """Schedules are zips themselves, and are opened when a decision needs them."""
    allowance = Allowance(ArchiveLimits(MAX_MEMBERS, MAX_BYTES), expanded=sum(map(len, members.values())))
    try:
        for inner in filter(zipfile.is_zipfile, map(io.BytesIO, members.values())):
            open_archive(inner, allowance, counted=False).close()
    except LimitError:
        return True
    return allowance.expanded > MAX_BYTES or len(members) > MAX_MEMBERS


def read_members(path: Path) -> dict[str, bytes]:
    """Into memory: nothing is unpacked to disk."""
    if not path.is_file():
        raise InputError(f"There is no bundle {path}.")
    members: dict[str, bytes] = {}
    with path.open("rb") as file:
        try:
            with open_archive(file, Allowance(ArchiveLimits(MAX_MEMBERS, MAX_BYTES))) as archive:
                # Zipping an unpacked bundle again adds an entry for the folder.
                for each in (each for each in archive.infolist() if each.filename != CONTENTS):
                    if not _MEMBER.fullmatch(each.filename) or each.filename in members:
                        raise InputError(f"It holds {each.filename[:80]!r}, which is no part of a bundle.")
                    members[each.filename] = read_member(archive, each)
            if too_large(members):
                raise LimitError
        except LimitError:
            limits = f"over {MAX_BYTES >> 20} MB or {MAX_MEMBERS:,} files"
            raise BundleError(f"{path} is too large for a bundle: {limits}.") from None
        except InputError as fault:
            raise BundleError(f"{path} is not an intact bundle from `duos audit export`. {fault}") from None
    return members
