"""The data folder, which holds the imported data and the audit trail."""

import os
from pathlib import Path

from platformdirs import user_data_path

from allocator.core.errors import InputError

TRAIL = "audit"
UPLOADS = "uploads"


def find_home(given: Path | str | None) -> Path:
    home = Path(given or os.environ.get("DUOS_HOME") or user_data_path("duos", appauthor=False)).expanduser()
    if home.exists() and not home.is_dir():
        raise InputError(f"The data folder {home} is a file. Name a folder with --home or DUOS_HOME.")
    return home
