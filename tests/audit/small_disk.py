"""A disk of one megabyte that only a test's own processes can see."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

_PRIVATE = ["unshare", "--map-root-user", "--mount"]
_MOUNT = 'mount -t tmpfs -o size=1m none "$DISK"'


def on_a_small_disk(disk, script, *arguments):
    """Runs a shell script, with the disk at $DISK and one empty line to read."""
    disk.mkdir()
    options = {"env": os.environ | {"DISK": str(disk)}, "cwd": Path(__file__).parents[2], "capture_output": True}
    if not shutil.which("unshare") or subprocess.run([*_PRIVATE, "sh", "-c", _MOUNT], **options).returncode:
        pytest.skip("needs a private mount namespace")
    command = [*_PRIVATE, "sh", "-c", f"{_MOUNT} || exit\n{script}", "sh", *map(str, arguments)]
    return subprocess.run(command, input="\n", text=True, **options)
