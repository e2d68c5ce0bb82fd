import warnings
from types import SimpleNamespace

import pytest

import allocator
from tests.reports.reporting import ON, Page, portfolio, records, workbook


@pytest.fixture
def reported(tmp_path):
    """Reports on some rows, and reads back the page and the workbook."""

    def run(rows, on=ON, **options):
        source = portfolio(tmp_path / "sites.csv", rows) if isinstance(rows, list) else rows
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            summary = allocator.report(source, [tmp_path / "r.html", tmp_path / "r.xlsx"], on=on, **options)
        sheets = workbook(tmp_path / "r.xlsx")
        return SimpleNamespace(
            summary=summary,
            page=Page(tmp_path / "r.html"),
            front=" ".join(str(cell) for row in sheets["Summary"] for cell in row),
            sheets={name: records(sheet) for name, sheet in sheets.items()},
            warnings=[str(each.message) for each in caught if each.category is allocator.DuosWarning],
        )

    return run
