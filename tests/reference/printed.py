"""Made-up workbooks, laid out as distributors print them, and ways to rearrange any workbook."""

import io
import pickle
import zipfile
from datetime import date

import xlsxwriter
from python_calamine import CalamineWorkbook

from allocator.files.xlsx.addresses import column_number
from allocator.reference.catalogue import Catalogue
from allocator.reference.library import Library
from allocator.reference.listings import SECTIONS
from tests.mpans import with_check_digit
from tests.reference.made_up import PACK

SOUTH_WEST = "National Grid Electricity Distribution (South West) plc"
_CATALOGUE = Catalogue(PACK)
# In rows 11 to 42 of Annex 1. The nth has the LLFC 100 + n and the fixed charge n.
NAMES = [_CATALOGUE.name(id) for id in _CATALOGUE.tariffs[:32]]

_RATES = [
    *("Red/black unit charge\np/kWh", "Amber/yellow unit charge\np/kWh", "Green unit charge\np/kWh"),
    *("Fixed charge p/MPAN/day", "Capacity charge p/kVA/day", "Exceeded capacity charge\np/kVA/day"),
    "Reactive power charge\np/kVArh",
]
_SITE_RATES = ("Super Red unit charge (p/kWh)", "fixed charge (p/day)", "capacity charge (p/kVA/day)")
_SITES = [
    *("LLFC", "Import MPANs/MSIDs", "LLFC", "Export MPANs/MSIDs", "Name", "Residual Charging Band"),
    *(f"{side} {rate}" for side in ("Import", "Export") for rate in (*_SITE_RATES, "exceeded capacity charge")),
]
_WINTER, _SUMMER = "Monday to Friday\nNov to Feb", "Monday to Friday\nMarch to October Inclusive"
_NIGHT, _SHOULDERS = "00:00 to 07:00\n21:00 to 24:00", "07:00 to 16:00\n19:00 to 21:00"


def mpan(distributor, number):
    return with_check_digit(f"{distributor}{number:010}")


_WRITTEN = {}


class Book(dict):
    """Rows of cells, by sheet name."""

    @classmethod
    def read(cls, content):
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        return cls({name: book.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in book.sheet_names})

    def put(self, place, value):
        sheet, cell = place.split("!")
        letters = cell.rstrip("0123456789")
        row, column = int(cell[len(letters) :]) - 1, column_number(letters)
        self[sheet] += [[] for _ in range(row + 1 - len(self[sheet]))]
        self[sheet][row] += [""] * (column + 1 - len(self[sheet][row]))
        self[sheet][row][column] = value
        return self

    def shifted(self, down, right):
        return Book({name: [[]] * down + [[""] * right + row for row in rows] for name, rows in self.items()})

    def spread(self):
        """With a blank column after each column."""
        return Book({name: [[c for cell in row for c in (cell, "")] for row in rows] for name, rows in self.items()})

    def renamed(self):
        """In reverse order, under names that say nothing."""
        return Book({f"Sheet{number}": rows for number, rows in enumerate(reversed(self.values()), 1)})

    def shouted(self):
        def shout(cell):
            return f" {cell.upper()}\u00a0" if isinstance(cell, str) and cell else cell

        return Book({name.upper(): [list(map(shout, row)) for row in rows] for name, rows in self.items()})

    def as_text(self):
        def text(cell):
            return f"{cell:.15g}" if type(cell) in (int, float) else cell

        return Book({name: [list(map(text, row)) for row in rows] for name, rows in self.items()})

    def tariffs_reordered(self):
        """Annex 1's rows upside down, and its rate columns back to front."""
        name = next(name for name in self if name.startswith("Annex 1"))
        rows = self[name]
        top = next(index for index, row in enumerate(rows) if row and row[0] == "Tariff name")
        table = [row[:3] + row[3:11][::-1] + row[11:] for row in (rows[top], *rows[top + 32 : top : -1])]
        return Book(self | {name: rows[:top] + table + rows[top + 33 :]})

    def content(self):
        """Many tests start from the same workbook, which is written once."""
        cells = pickle.dumps(list(self.items()))
        return _WRITTEN.get(cells) or _WRITTEN.setdefault(cells, self._written())

    def _written(self):
        stream = io.BytesIO()
        with xlsxwriter.Workbook(stream, {"in_memory": True, "default_date_format": "dd/mm/yyyy"}) as book:
            book.set_properties({"created": date(2025, 1, 1)})
            book.strings_to_formulas = book.strings_to_urls = False
            for name, rows in self.items():
                sheet = book.add_worksheet(name)
                for index, row in enumerate(rows):
                    for column, cell in enumerate(row):
                        if isinstance(cell, Formula):
                            sheet.write_formula(index, column, "=Z99", None, cell)
                        elif cell != "":
                            sheet.write(index, column, cell)
        return stream.getvalue()

    def save(self, path):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(self.content())
        return path


class Formula(str):
    """A formula whose saved result is this."""


def workbook(company=SOUTH_WEST, year=2025, distributor="22", status="Final"):
    title = [f"{company} - Effective from 1 April {year} - {status} LV and HV charges"]
    limits = (90, 150, 250) if year >= 2026 else (80, 150, 231)
    site = [mpan(distributor, 1), 702, mpan(distributor, 2), "Quarry"]
    return Book(
        {
            "Overview": [
                [],
                [],
                ["", "Company and Licence name", "Year", "Effective From", "Status"],
                ["", company, f"{year}/{year % 100 + 1}", f"1 April {year}", status],
            ],
            "Annex 1": [title, [], *_time_bands(), [], [], _tariff_header(), *map(_tariff, range(32))],
            "Annex 2": [
                ["Time periods", "", "", "Super Red Time Band"],
                [_WINTER, "", "", "16:00 - 19:00"],
                ["Notes", "", "", "All the above times are in UK Clock time"],
                [],
                list(_SITES),
                [701, *site, 2, 1.5, 900.25, 2.1, 2.2, -0.5, 300, 0.05, 0.06],
            ],
            "Annex 3": [["", "Closed LLFCs", "PCs", *_RATES[:4]], [NAMES[0], "900", "1", 9.5, 1.25, 0.125, 1]],
            "Annex 4": [
                ["Tariff name", "Unique billing identifier", "PCs", *_RATES],
                [f"LDNO HV: {NAMES[0]}", "", "0, 1, 2", 4.5, 0.5, 0.05, 3.25],
            ],
            "Annex 5": [
                ["Time periods", "Period 1", "Period 2"],
                ["Monday to Sunday All Year", "07:00 - 24:00", "00:00 - 07:00"],
                ["Notes"],
                ["Metered voltage", "Period 1", "Period 2", "Associated LLFC"],
                ["Low Voltage Network", 1.081, 1.062, "101, 102"],
            ],
            "Annex 6": [
                ["Effective from date", *_SITES],
                [date(year, 10, 1), 701, *site, 0, 1.5, 20.5, 2.1, 2.2, -0.5, 300, 0.05, 0.06],
            ],
            "Residual Charging Bands": [
                ["Voltage of Connection", "Band", "Units", "Upper Threshold*"],
                ["Designated Properties connected at LV, billing with MIC", 1, "kVA", limits[0]],
                ["", 2, "kVA", limits[1]],
                ["", 3, "kVA", limits[2]],
            ],
            "TNUoS Mapping": [["DUoS Tariff name", "TNUoS Site Charging Band"], ["LV Site Specific Band 1", "LV1"]],
            "SSC unit rate lookup": [
                ["Standard Settlement Configuration Id", "Standard Settlement Configuration Desc", "Common Decode"],
                [3, "Off peak", "A/R"],
                [393, "Unrestricted", "A"],
                [428, "Lamps", "U"],
                [482, "Solar", "G"],
            ],
        }
    )


def _time_bands():
    metered = [
        ["Time periods", "Red Time Band", "Amber Time Band", "Green Time Band"],
        ["Monday to Friday\n(Including Bank Holidays)\nAll Year", "16:00 to 19:00", _SHOULDERS, _NIGHT],
        ["Saturday and Sunday\nAll Year", "", "", "00:00 to 24:00"],
        ["Notes", "All the above times are in UK Clock time", "", ""],
        ["", "", "", ""],
    ]
    unmetered = [
        ["", "Black Time Band", "Yellow Time Band", "Green Time Band"],
        [_WINTER, "16:00 to 19:00", _SHOULDERS, _NIGHT],
        [_SUMMER, "", "07:00 to 21:00", _NIGHT],
        ["Saturday and Sunday\nAll Year", "", "", "00:00 to 24:00"],
        ["Notes", "All the above times are in UK Clock time", "", ""],
    ]
    return [[*left, "", *right] for left, right in zip(metered, unmetered, strict=True)]


def _tariff_header():
    return ["Tariff name", "Open LLFCs", "PCs", *_RATES, "Closed LLFCs"]


def _tariff(index):
    sign = -1 if "Generation" in NAMES[index] else 1
    capacity = [3.5, 4.5, 0.25] if "Site Specific" in NAMES[index] else ["", "", ""]
    return [NAMES[index], 101 + index, "0, 1, 2", sign * 9.5, sign * 1.25, sign * 0.125, index + 1, *capacity, ""]


def zipped(members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream.getvalue()


def imported(home):
    return [schedule for schedule in Library.open(PACK, home).all_schedules() if schedule.edition.imported]


def meaning(schedule):
    """Every figure and code, without where it was printed, the order or the case."""

    def plain(row):
        kept = sorted(item for item in row.items() if item[0] not in ("source", "note"))
        return str([(name, value.normalize() if hasattr(value, "normalize") else value) for name, value in kept])

    return {name: sorted(plain(row).lower() for row in section.rows(schedule)) for name, section in SECTIONS.items()}
