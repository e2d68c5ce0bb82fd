from datetime import date
from decimal import Decimal

import polars as pl
import pytest

from allocator.api.charges import compute_charges
from allocator.api.workspace import Workspace
from tests.pricing import oracle


@pytest.fixture(scope="session")
def shipped(tmp_path_factory):
    return Workspace(tmp_path_factory.mktemp("charges"), record=False)


@pytest.fixture(scope="session")
def bill(shipped):
    """Bills portfolio rows, given as dictionaries, on {mpan: {moment: (AI, AE, RI, RE)}}, a frame or a file."""

    def call(rows, consumption, first="2025-06-01", last="2025-06-30", **options):
        names = dict.fromkeys(name for row in rows for name in row)
        portfolio = pl.DataFrame({name: [str(row.get(name, "")) for row in rows] for name in names})
        if isinstance(consumption, dict):
            consumption = oracle.frame(consumption)
        return Billed(compute_charges(portfolio, consumption, first, last, **{"workspace": shipped} | options))

    return call


class Billed:
    def __init__(self, charges):
        self.charges, self.status = charges, charges.status
        self.lines, self.problems = charges.lines.to_dicts(), charges.problems.to_dicts()
        self.codes = {problem["code"] for problem in self.problems}

    def of(self, component, *columns, mpan=None):
        """The named columns of a component's lines, with numbers and dates as short text."""
        lines = [line for line in self.lines if line["component"] == component and mpan in (None, line["mpan"])]
        return [" ".join(_text(line[column]) for column in columns) for line in lines]

    def components(self, mpan=None):
        return {line["component"] for line in self.lines if mpan in (None, line["mpan"])}

    def told(self, code):
        return " ".join(f"{each['mpan']} {each['message']}" for each in self.problems if each["code"] == code)


def _text(value):
    if isinstance(value, Decimal):
        return f"{value.normalize():f}"
    return f"{value:%m-%d}" if isinstance(value, date) else str(value)
