"""What the rows of a schedule's four tables mean. docs/adding-a-statement.md describes the columns."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date

from allocator.core.errors import suggestion
from allocator.reference.catalogue import BANDS, NO_RESIDUAL, Catalogue, TariffId
from allocator.reference.llfc_lists import parse_llfcs, parse_profile_classes
from allocator.reference.model import TARIFF_RATES, Direction, EhvSite, LossFactors, Rate, Tariff
from allocator.reference.schedule import Caution
from allocator.reference.shipped.csv_files import CsvRow, read_rows

SITE_COMPONENTS = ("super_red", "day", "night", "fixed", "capacity", "exceeded", "reactive")
PERIODS = {f"period_{number}": f"Period {number}" for number in range(1, 10)}
# Each monthly column's component, and the power of ten that turns it into pence.
_MONTHLY = {
    "fixed_pounds_a_month": ("fixed", 2),
    "capacity_a_month": ("capacity", 0),
    "exceeded_a_month": ("exceeded", 0),
}
# The kind of caution that each column of remarks raises.
_REMARKS = {"warning": "misprint", "doubt": "doubt", "unreadable": "unreadable"}
_NOTES = ("printed_in", "doubt_on", *_REMARKS)


@dataclass(frozen=True)
class ShippedColumns:
    # Where statements print the table, unless a row says otherwise.
    annex: str
    components: tuple[str, ...]
    other_columns: tuple[str, ...]


LAYOUTS = {
    "tariffs": ShippedColumns("Annex 1", TARIFF_RATES, ("tariff", "open_llfcs", "closed_llfcs", "pcs", *_NOTES)),
    "sites": ShippedColumns(
        "Annex 2", SITE_COMPONENTS, ("name", "direction", "llfc", "ids", "band", "effective_from", *_MONTHLY, *_NOTES)
    ),
    "ldno": ShippedColumns("Annex 4", TARIFF_RATES, ("tariff", "open_llfcs", "pcs", *_NOTES)),
    "losses": ShippedColumns("Annex 5", (), ("name", "llfcs", *PERIODS, "printed_in", "warning")),
}


class ShippedTable:
    """One CSV file. `column_doubts` holds the doubts that apply to a component in every row."""

    def __init__(
        self, file: str, content: bytes | None, layout: ShippedColumns, column_doubts: Mapping[str, str]
    ) -> None:
        columns = (*layout.other_columns, *layout.components)
        self.rows = [] if content is None else list(read_rows(file, content, columns))
        self._layout, self._column_doubts = layout, column_doubts

    def place(self, row: CsvRow) -> str:
        annex = row["printed_in"] or ("Annex 6" if row["effective_from"] else self._layout.annex)
        return f"{annex} ({row.file}:{row.line})"

    def rates(self, row: CsvRow) -> dict[str, Rate]:
        place = self.place(row)
        doubt = row.required("doubt") if row["doubt_on"] else row["doubt"]
        doubted = _words(row["doubt_on"]) or (self._layout.components if doubt else ())
        doubts = {**self._column_doubts, **dict.fromkeys(doubted, doubt)}
        rates = {
            component: Rate(row.figure(component), place, "day", doubts.get(component))
            for component in self._layout.components
            if component in row.cells
        }
        for column, (component, power) in _MONTHLY.items():
            if column in row.cells:
                if component in rates:
                    raise row.fault(f"give {component} or {column}, not both.")
                rates[component] = Rate(row.figure(column) * 10**power, place, "month", doubts.get(component))
        if blank := [component for component in _words(row["doubt_on"]) if component not in rates]:
            raise row.fault(f"doubt_on names {blank[0][:60]!r}, but the row has no such figure.")
        return rates

    def cautions(self) -> Iterator[Caution]:
        """One for each remark, however many rows repeat it."""
        remarked: dict[tuple[str, str], list[CsvRow]] = {}
        for row in self.rows:
            for column, kind in _REMARKS.items():
                if column in row.cells:
                    remarked.setdefault((kind, row[column]), []).append(row)
        for (kind, remark), rows in remarked.items():
            names = list(dict.fromkeys(row["tariff"] or _name(row) for row in rows))
            more = f" and {len(names) - 3} more" if len(names) > 3 else ""
            yield Caution(kind, self.place(rows[0]), f"{', '.join(names[:3])}{more}: {remark}")


def read_tariffs(table: ShippedTable, catalogue: Catalogue, boundaries: Collection[str] = ()) -> Iterator[Tariff]:
    """With `boundaries`, the rows are LDNO tariffs, each with one of them in front of its name."""
    lines: dict[tuple[str | None, TariffId], int] = {}
    for row in table.rows:
        boundary, name = _split_boundary(row, boundaries) if boundaries else (None, row.required("tariff"))
        if (known := catalogue.identify(name)) is None:
            hint = suggestion(name, map(catalogue.name, catalogue.tariffs))
            raise row.fault(f"tariffs.yaml has no tariff called {name[:80]!r}.{hint}")
        if (first := lines.setdefault((boundary, known), row.line)) != row.line:
            raise row.fault(f"'{name}' is already on line {first}. A tariff has one row, for open and closed codes.")
        rates = table.rates(row)
        if not rates and not row["unreadable"]:
            raise row.fault("the row has no figures. If they cannot be read, say why under unreadable.")
        yield Tariff(
            name,
            rates,
            table.place(row),
            open_llfcs=row.codes("open_llfcs", parse_llfcs),
            closed_llfcs=row.codes("closed_llfcs", parse_llfcs),
            profile_classes=row.codes("pcs", parse_profile_classes),
            boundary=boundary,
            unreadable=row["unreadable"] or None,
        )


def _split_boundary(row: CsvRow, boundaries: Collection[str]) -> tuple[str, str]:
    match = re.fullmatch(r"LDNO ([^:]+): ?(.+)", row.required("tariff"))
    if not match or match[1] not in boundaries:
        raise row.fault(f"the name must start as in 'LDNO HV:', with one of the boundaries {', '.join(boundaries)}.")
    return match[1], match[2]


def read_sites(table: ShippedTable) -> Iterator[EhvSite]:
    for row in table.rows:
        direction: Direction = "import" if row.choice("direction", ("import", "export")) == "import" else "export"
        llfcs = row.codes("llfc", parse_llfcs)
        if len(llfcs) > 1:
            raise row.fault(f"llfc holds {len(llfcs)} codes. Give each a row of its own.")
        yield EhvSite(
            _name(row),
            direction,
            _ids(row),
            llfcs[0] if llfcs else None,
            row.choice("band", (NO_RESIDUAL, *BANDS)) if row["band"] else None,
            table.rates(row),
            table.place(row),
            effective_from=_effective_from(row),
            amended=bool(row["effective_from"]),
            unreadable=row["unreadable"] or None,
        )


def _ids(row: CsvRow) -> tuple[str, ...]:
    ids = _words(row["ids"])
    for id in ids:
        if not re.fullmatch(r"[0-9]{13}|[0-9]{4}", id):
            advice = "In a spreadsheet, format this column as text."
            raise row.fault(f"ids: {id[:60]!r} is neither a 13-digit MPAN core nor a four-digit MSID. {advice}")
    return ids


def _effective_from(row: CsvRow) -> date | None:
    try:
        return date.fromisoformat(row["effective_from"]) if row["effective_from"] else None
    except ValueError:
        raise row.fault(f"effective_from is {row['effective_from'][:60]!r}, not a date such as 2025-10-01.") from None


def read_losses(table: ShippedTable) -> Iterable[LossFactors]:
    for row in table.rows:
        factors = {period: row.figure(column) for column, period in PERIODS.items() if column in row.cells}
        if not factors:
            raise row.fault("the row has no loss factors.")
        yield LossFactors(row.required("name"), row.codes("llfcs", parse_llfcs), factors, table.place(row))


def _name(row: CsvRow) -> str:
    """Some statements leave their sites unnamed."""
    return row["name"] or f"EHV site {row['llfc'] or row['ids'] or f'on line {row.line}'}"


def _words(cell: str) -> tuple[str, ...]:
    return tuple(cell.replace(",", " ").split())
