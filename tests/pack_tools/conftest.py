import pytest

from allocator.api.rules import copy_rules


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
