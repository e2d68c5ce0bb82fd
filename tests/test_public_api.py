"""docs/python.md and `allocator.__all__` name the same things."""

import inspect
import re
from pathlib import Path

import pytest

import allocator

MANUAL = (Path(__file__).resolve().parents[1] / "docs/python.md").read_text()
ROWS = [line.strip("|").split("|") for line in MANUAL.splitlines() if line.startswith("| `")]
SIGNATURES = dict(re.findall(r"^\| `(\w+)\((.*?)\)`", MANUAL, re.MULTILINE))


def test_the_manual_lists_exactly_the_public_names():
    headed = {re.match(r" `(\w+)", row[0])[1] for row in ROWS}
    classes = {name for row in ROWS for name in re.findall(r"`([A-Z][a-z]\w+)`", row[-1])}
    assert headed | classes == set(allocator.__all__)
    assert all(getattr(allocator, name) for name in allocator.__all__)


@pytest.mark.parametrize("name", SIGNATURES)
def test_each_argument_in_the_manual_exists(name):
    promised = {argument.strip(" =") for argument in SIGNATURES[name].split(",")}
    assert promised <= set(inspect.signature(getattr(allocator, name)).parameters)
