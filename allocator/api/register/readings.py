"""The copies of consumption that cases need, where the files themselves were only sent and will not last."""

import hashlib
import shutil
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from allocator.api.chosen_files import ChosenFile
from allocator.api.dispute import DESCRIBED
from allocator.api.output import staged_file
from allocator.api.workspace import Workspace

_FOLDER = "case-readings"


def kept_copies(workspace: Workspace, files: Sequence[Path]) -> list[Path]:
    """They go by content, so the cases of one file share a copy."""
    copies = []
    for file in files:
        with file.open("rb") as content:
            copy = workspace.home / _FOLDER / hashlib.file_digest(content, "sha256").hexdigest()[:32] / file.name
            if not copy.exists():
                for folder in (copy.parent.parent, copy.parent):
                    folder.mkdir(mode=0o700, exist_ok=True)
                content.seek(0)
                with staged_file(copy) as staged:
                    shutil.copyfileobj(content, staged)
        copies.append(copy)
    return copies


def as_described(chosen: Sequence[ChosenFile], consumption: Sequence[Path]) -> dict[str, Any]:
    """The choices by which a case's `consumption`, which is that of the `chosen` files, can be read again."""
    metered = (each for each in chosen if each.kind == "consumption")
    named = (each.model_copy(update={"name": path.name}) for each, path in zip(metered, consumption, strict=True))
    return {DESCRIBED: [each.model_dump(exclude_defaults=True) | {"id": ""} for each in named]}
