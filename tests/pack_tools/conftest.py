import shutil
from pathlib import Path

import pytest

from allocator.api.rules import copy_rules
from allocator.engine.files import PackFiles
from audit import Trail


class Copy:
    """An editable copy of the shipped pack."""

    def __init__(self, folder):
        self.folder = folder
        copy_rules(folder)

    def __str__(self):
        return str(self.folder)

    def edit(self, name, old, new):
        """Returns the place of the edit, as file:line."""
        text = (self.folder / name).read_text("utf-8")
        assert old in text
        (self.folder / name).write_text(text.replace(old, new, 1), "utf-8")
        return f"{name}:{text[: text.index(old)].count(chr(10)) + 1}"


@pytest.fixture
def pack(tmp_path):
    return Copy(tmp_path / "pack")


@pytest.fixture(scope="session")
def released_pack(tmp_path_factory):
    """The first release's rule pack, which its stored trail holds."""
    folder = tmp_path_factory.mktemp("released")
    trail = Trail(shutil.copytree(Path(__file__).parents[1] / "evidence/fixtures/format-1/audit", folder / "audit"))
    digest = next(filter(None, (trail.attachments(run).get("rules") for run in trail.each_run())))
    for name, content in PackFiles.from_bytes(trail.attachment(digest)).contents.items():
        (folder / "pack" / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / "pack" / name).write_bytes(content)
    return folder / "pack"
