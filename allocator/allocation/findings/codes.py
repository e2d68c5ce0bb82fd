"""What a pack says of each finding code: its title, and what it means for the verdict."""

from typing import Literal

from pydantic import RootModel

from allocator.engine.documents import Strict
from allocator.engine.files import PackFiles
from allocator.engine.model import Level

FILE = "findings.yaml"
Bearing = Literal["wrong", "review", "unchecked"]
_BY_LEVEL: dict[Level, Bearing] = {"error": "wrong", "review": "review"}


class _Code(Strict):
    title: str
    verdict: Bearing | None = None
    # What a note of this code shows to have been left out of a check.
    leaves_out: str | None = None


class FindingCodes:
    def __init__(self, files: PackFiles) -> None:
        self.listed = files.document(FILE).validate(RootModel[dict[str, _Code]]).root if FILE in files.contents else {}

    def title(self, code: str) -> str:
        """A code that the pack does not list is spelt out."""
        return self.listed[code].title if code in self.listed else code.replace("_", " ").capitalize()

    def verdict(self, code: str, level: Level) -> Bearing | None:
        """The verdict that a finding points to. None for a note."""
        stated = self.listed[code].verdict if code in self.listed else None
        return stated if stated and level != "info" else _BY_LEVEL.get(level)
