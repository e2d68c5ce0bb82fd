"""What pyproject.toml promises is what is tested. .ci/installs tries the installations themselves."""

import re
import tomllib
from pathlib import Path

from packaging.requirements import Requirement
from packaging.version import Version

ROOT = Path(__file__).parents[1]
HOOK = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["hatch"]["metadata"]["hooks"]["custom"]
NEEDED = {each.name: each.specifier for each in map(Requirement, HOOK["dependencies"])}


def test_every_dependency_has_a_lower_bound_for_ci_to_install():
    assert [name for name, bounds in NEEDED.items() if ">=" not in {each.operator for each in bounds}] == []


def test_polars_is_held_to_the_minor_release_that_is_tested():
    """A call that it marks unstable may change in any other."""
    tested = Version(re.search(r"^polars==(.+)$", (ROOT / "constraints.txt").read_text(), re.MULTILINE)[1])
    assert NEEDED["polars"] == f">={tested.major}.{tested.minor},<{tested.major}.{tested.minor + 1}"
