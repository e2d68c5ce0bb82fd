"""The files and checks that are kept in the data folder, so that a user's work outlives the service."""

import os
import re
import secrets
import shutil
import time
from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import BinaryIO, Literal

from pydantic import BaseModel, Field, ValidationError

from allocator.api.chosen_files import ChosenFile, Inputs, inputs_of
from allocator.api.models.results import Totals
from allocator.api.saved_checks import SavedCheck
from allocator.api.saved_results import ResultFilter
from allocator.api.workspace import Workspace
from allocator.web.problems import Refusal
from allocator.web.requests import Day
from allocator.web.uploads.folders import keep

UNUSED_DAYS = 30
ABOUT = "about.json"

_ID = re.compile("[0-9a-f]{32}")


class KeptCheck(BaseModel):
    """What was asked, and what came of it."""

    format: Literal[1] = 1
    id: str
    name: str
    at: datetime = Field(description="When it was checked.")
    stamp: str = Field(description="The `stamp` of /api/health then. Once that differs, so may a new check.")
    files: list[ChosenFile]
    registration: bool
    window_to: Day | None
    outcome: Totals


class Kept:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace, self._root = workspace, workspace.home / "workbench"
        self._files, self._checks = self._root / "files", self._root / "checks"

    def add(self, file: BinaryIO, name: str | None) -> str:
        """Gives the file's id."""
        self._root.mkdir(mode=0o700, parents=True, exist_ok=True)
        folder = self._files / secrets.token_hex(16)
        try:
            keep(file, name, folder)
        except BaseException:
            shutil.rmtree(folder, ignore_errors=True)
            raise
        return folder.name

    def path(self, id: str, name: str = "") -> Path:
        """Asking for a file counts as using it."""
        with suppress(FileNotFoundError):
            for path in (self._files / id).iterdir() if _ID.fullmatch(id) else ():
                os.utime(path.parent)
                return path
        raise Refusal(404, f"{name or 'That file'} is no longer held. Remove it, and drop it again.")

    def inputs(self, files: Sequence[ChosenFile]) -> Inputs:
        return inputs_of([(each, self.path(each.id, each.name)) for each in files], self._workspace)

    def remove(self, id: str) -> None:
        folder = self.path(id).parent
        if id in self._in_checks():
            raise Refusal(409, "A kept check was made from that file. Delete the check first.", "id")
        shutil.rmtree(folder)

    def sweep(self) -> None:
        """Deletes the files that no check was made from, and that have long lain unused."""
        oldest = time.time() - UNUSED_DAYS * 24 * 60 * 60
        with suppress(FileNotFoundError):
            old = {each.name for each in self._files.iterdir() if each.stat().st_mtime < oldest}
            for id in old and old - self._in_checks():
                shutil.rmtree(self._files / id, ignore_errors=True)

    def place_for(self, id: str) -> Path:
        """Where a finished check's folder is moved to."""
        self._checks.mkdir(exist_ok=True)
        return self._checks / id

    def find(self, id: str) -> KeptCheck | None:
        with suppress(FileNotFoundError, NotADirectoryError, ValidationError):
            if _ID.fullmatch(id):
                return KeptCheck.model_validate_json((self._checks / id / ABOUT).read_bytes())
        return None

    def about(self, id: str) -> KeptCheck:
        if found := self.find(id):
            return found
        raise Refusal(404, "That check is not kept. Check the file again.")

    def check(self, id: str) -> SavedCheck:
        return SavedCheck(self._checks / self.about(id).id, self._workspace)

    def checks(self) -> list[KeptCheck]:
        """The latest first."""
        found = (self.find(each.name) for each in self._checks.glob("*"))
        return sorted(filter(None, found), key=lambda each: each.at, reverse=True)

    def mpans(self, id: str, wanted: ResultFilter) -> list[str] | None:
        """Those of a check that pass the filter. None if it leaves nothing out."""
        found = self.check(id).mpans(wanted)
        return None if found is None else found.drop_nulls().to_list()

    def remove_check(self, id: str) -> None:
        folder = self.check(id).folder
        # Without this the rest is never opened, so a deletion that is cut short shows no half of a check.
        (folder / ABOUT).unlink()
        shutil.rmtree(folder, ignore_errors=True)

    def _in_checks(self) -> set[str]:
        return {file.id for check in self.checks() for file in check.files}
