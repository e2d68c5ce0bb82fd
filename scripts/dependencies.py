"""The build's hook: it adds durable-rules to the dependencies, if the machine that is building could compile it.

durable-rules has no wheels, and no marker can ask whether there is a compiler. Without it, duos uses its own matcher.
"""

import os
import shlex
import subprocess
import sys
import sysconfig
from typing import Any

from hatchling.metadata.plugin.interface import MetadataHookInterface

# Without a flag it builds only up to Python 3.12. On Windows it has not been seen to build.
_PLAINLY = {"linux", "darwin"}
_LAST_PYTHON = (3, 12)


class Dependencies(MetadataHookInterface):
    def update(self, metadata: dict[str, Any]) -> None:
        metadata["dependencies"] = list(self.config["dependencies"])
        if os.environ.get("DUOS_ENGINE") != "built-in" and builds_plainly():
            (exact,) = metadata["optional-dependencies"]["durable"]
            # The wheel may be carried to another machine.
            marker = f"sys_platform == '{sys.platform}' and python_version <= '{'.'.join(map(str, _LAST_PYTHON))}'"
            metadata["dependencies"].append(f"{exact}; {marker}")


def builds_plainly() -> bool:
    if sys.platform not in _PLAINLY or sys.version_info[:2] > _LAST_PYTHON:
        return False
    # A Mac without Apple's tools has a cc that only offers to install them, in a window.
    if sys.platform == "darwin" and not _succeeds(["xcode-select", "--print-path"]):
        return False
    compiler = shlex.split(os.environ.get("CC") or sysconfig.get_config_var("CC") or "cc")
    headers = f"-I{sysconfig.get_path('include')}"
    return _succeeds([*compiler, headers, "-x", "c", "-c", "-o", os.devnull, "-"], b"#include <Python.h>\n")


def _succeeds(command: list[str], given: bytes = b"") -> bool:
    try:
        return subprocess.run(command, input=given, capture_output=True, timeout=120).returncode == 0
    except (OSError, subprocess.TimeoutExpired):
        return False
