"""Made-up SHEPD portfolios, and their reports read back."""

import csv
from decimal import Decimal
from html.parser import HTMLParser
from pathlib import Path

from python_calamine import CalamineWorkbook

from tests.allocation.made_up import mpan

ON = "2025-06-01"
EXAMPLE = Path(__file__).resolve().parents[2] / "examples/portfolio.csv"
LV = {"measurement_class": "C", "voltage": "LV", "domestic": "no", "direction": "import", "substation": "no"}
RIGHT = LV | {"llfc": "P82", "mic_kva": 120, "band_basis_kva": 120}
WRONG_BAND = RIGHT | {"llfc": "P83"}
BILLED_AS_HV = RIGHT | {"llfc": "P91"}
SHOP = {"measurement_class": "A", "profile_class": "03", "domestic": "no", "annual_kwh": 2000}
ON_DEFAULT = SHOP | {"llfc": "100"}
# Pence a day, from Annex 1 of SHEPD's 2025 statement.
FIXED = {"P82": Decimal("152.19"), "P83": Decimal("216.91"), "P91": Decimal("765.48")}
CAPACITY = {"P82": Decimal("13.51"), "P91": Decimal("19.33")}


def a_year(pence_a_day):
    return round(pence_a_day * 365 / 100, 2)


def portfolio(path, rows):
    """A row's `mpan` may be a number, and is its position if it has none."""
    rows = [{"mpan": at} | row for at, row in enumerate(rows, 1)]
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list(dict.fromkeys(["mpan", *(name for row in rows for name in row)])))
        writer.writeheader()
        writer.writerows(row | {"mpan": mpan(17, row["mpan"])} if isinstance(row["mpan"], int) else row for row in rows)
    return path


def workbook(path):
    book = CalamineWorkbook.from_path(path)
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def records(sheet):
    return [dict(zip(sheet[0], row, strict=True)) for row in sheet[1:]]


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.links, self._pieces = set(), [], []
        self.feed(path.read_text(encoding="utf-8"))
        self.text = " ".join("".join(self._pieces).split())

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.links += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        if self.lasttag != "style":
            self._pieces.append(data)
