"""Whether a folder is on a network share, where SQLite's log and locks cannot be trusted."""

import os
import re
import sys
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path, PurePosixPath

_NETWORK_KINDS = re.compile(
    r"nfs[0-9]?|cifs|smb[0-9]?|smbfs|afpfs|webdav|davfs|afs|ceph|lustre|gpfs|ncpfs"
    r"|fuse\.(sshfs|glusterfs|ceph-fuse|rclone|s3fs|gcsfuse|gvfsd-fuse|davfs2?)"
)
_DRIVE_REMOTE = 4


def share_of(folder: Path) -> str | None:
    """What kind of share holds the folder, which need not exist yet. None if it is local, or if that cannot be told."""
    with suppress(OSError):
        if sys.platform == "win32":
            return _windows_share(folder)
        return mounted_share(os.path.realpath(folder), _mounts())
    return None


def is_unc(path: str) -> bool:
    return re.match(r"\\\\(?![?.]\\)|\\\\[?.]\\UNC\\", path.replace("/", "\\"), re.IGNORECASE) is not None


if sys.platform == "win32":

    def _windows_share(folder: Path) -> str | None:
        import ctypes

        # As it was named first, since a server that is out of reach cannot be asked where a link leads.
        for resolved in (os.path.abspath, os.path.realpath):
            path = Path(resolved(folder))
            if is_unc(str(path)):
                return path.drive
            if ctypes.windll.kernel32.GetDriveTypeW(path.drive[-2:] + "\\") == _DRIVE_REMOTE:
                return f"the mapped drive {path.drive[-2:]}"
        return None


def mounted_share(path: str, mounts: Iterable[tuple[str, str]]) -> str | None:
    """`mounts` has each mount point and its kind. A later one hides an earlier one at the same point."""
    kinds, folder = dict(mounts), PurePosixPath(path)
    point = next((str(each) for each in (folder, *folder.parents) if str(each) in kinds), None)
    return f"{kinds[point]} at {point}" if point and _NETWORK_KINDS.fullmatch(kinds[point]) else None


def linux_mounts(table: bytes) -> list[tuple[str, str]]:
    def unescaped(field: bytes) -> str:
        return os.fsdecode(re.sub(rb"\\([0-3][0-7]{2})", lambda found: bytes([int(found[1], 8)]), field))

    return [(unescaped(point), unescaped(kind)) for point, kind in re.findall(rb"(?m)^\S* (\S+) (\S+)", table)]


def bsd_mounts(listing: bytes) -> list[tuple[str, str]]:
    return re.findall(r"(?m)^.*? on (/.*) \(([^,)]+)[^(]*\)$", os.fsdecode(listing))


def _mounts() -> list[tuple[str, str]]:
    if sys.platform == "linux":
        return linux_mounts(Path("/proc/self/mounts").read_bytes())
    import subprocess

    return bsd_mounts(subprocess.run(["/sbin/mount"], capture_output=True, check=False).stdout)
