"""The report's counts and sums."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal

import polars as pl

from allocator.allocation.allocator import Allocator
from allocator.allocation.findings.tally import REVIEW, RIGHT, UNCHECKED, VERDICTS, WRONG, Supply, Tally, tested
from allocator.allocation.whole_cost import REVIEW_COLUMNS
from allocator.disputes.register.model import CaseTotals
from allocator.reports.compliance import costs
from allocator.reports.compliance.costs import DUOS, PARTS, TRANSMISSION, Cost, blanked, named
from allocator.reports.compliance.ledger import BANDS, DIFFERENCE, SHARED, collected, place_in
from allocator.reports.compliance.limits import CURE, NEXT

NOT_GIVEN = "Not given"
MOST_BARS = 8
_GROUPS = (
    "verdict", "checked", "would_check", "reason", "limits", "raised", "owner", "distributor", "supplier", "band_name",
    "wanted", "usual",
)  # fmt: skip
# Programs read the workbook's columns, so they keep their order.
_OPEN = (WRONG, REVIEW, UNCHECKED)
_MONEY = tuple(named(part, name) for part in PARTS for name in ("overcharged_gbp", "undercharged_gbp", "unpriced"))
DUOS_SUMS, TNUOS_SUMS = (
    (named(part, "overcharged_gbp"), named(part, "undercharged_gbp")) for part in (DUOS, TRANSMISSION)
)
_MOST_MONEY = (-pl.sum_horizontal(DUOS_SUMS), -pl.sum_horizontal(TNUOS_SUMS), -pl.col("mpans").cast(pl.Int64))


@dataclass(frozen=True)
class ReportSummary:
    """A report's answer. The four counts add up to `mpans`; pounds are a year's, and never negative."""

    mpans: int
    right: int
    wrong: int
    review: int
    unchecked: int
    # Results whose status is error: the wrong ones, and those unchecked because they could not be decided.
    errors: int
    # These two are of the fixed and capacity charges.
    overcharged_gbp: Decimal
    undercharged_gbp: Decimal
    # Wrong MPANs that are in neither sum.
    unpriced: int
    # MPANs by change since the earlier run, if there is one.
    changes: Mapping[str, int] | None
    run_id: str | None
    # The one or two things that the most unchecked MPANs lack.
    to_supply: tuple[Supply, ...] = ()
    # By `standing`, `units`, `duos` and `tnuos`: for a year, for the days of the period, and in the earlier run.
    costs: Mapping[str, Cost] = field(default_factory=dict)
    period_costs: Mapping[str, Cost] | None = None
    earlier_costs: Mapping[str, Cost] | None = None
    cases: CaseTotals | None = None


class Tallies:
    def __init__(self, ledger: pl.LazyFrame, names: Mapping[str, str], allocator: Allocator) -> None:
        """`names` has each distributor's, by its id."""
        self.names, self.finding_title = names, allocator.codes.title
        self.gap_codes = [code for code, each in allocator.codes.listed.items() if each.leaves_out]
        verdict, difference = pl.col("verdict"), pl.col(DIFFERENCE)
        stake, transmission = pl.sum_horizontal(REVIEW_COLUMNS[:2]), pl.col(REVIEW_COLUMNS[2])
        measures = {
            "mpans": pl.lit(1, pl.Int64),
            **{name: verdict == name for name in VERDICTS},
            "errors": pl.col("status") == "error",
            **costs.measures(verdict == WRONG),
            "would_save_gbp": pl.when(stake < 0).then(-stake),
            "would_cost_gbp": pl.when(stake > 0).then(stake),
            "tnuos_would_save_gbp": pl.when(transmission < 0).then(-transmission),
            "tnuos_would_cost_gbp": pl.when(transmission > 0).then(transmission),
            "raises_total": (verdict == WRONG) & pl.col("yearly_note").str.starts_with("Warning:"),
            "in_part": pl.col("limits").is_not_null(),
            "indicative": (difference != 0) & (pl.col("band_source") == "indicative"),
            "shared": pl.col(SHARED),
            "band_untested": pl.col("band_untested"),
        }
        self._measures = list(measures)
        self._cube = collected(ledger.with_columns(**measures).group_by(_GROUPS).agg(pl.col(self._measures).sum()))
        self.totals = self._cube.select(pl.col(self._measures).sum()).row(0, named=True)
        self.costs = costs.costs_in(self.totals)
        counts = self._cube.select("verdict", "would_check", "mpans").rows()
        self.to_supply = Tally(allocator.vocabulary, counts).to_supply

    def by_finding(self) -> pl.DataFrame:
        """An MPAN counts under each of its findings, and its pounds under the first alone."""
        cube = self._cube.drop_nulls("raised").with_columns(each=pl.col("raised").str.split(" "))
        cube = cube.with_columns(first=pl.col("each").list.first()).explode("each")
        own = (pl.when(pl.col("each") == pl.col("first")).then(name).sum() for name in _MONEY)
        found = cube.group_by("each").agg(pl.col("mpans").sum(), *own)
        parts = pl.col("each").str.splitn(":", 2).struct.rename_fields(["level", "code"])
        found = found.with_columns(parts).unnest("each")
        found = found.with_columns(finding=pl.Series(map(self.finding_title, found["code"]), dtype=pl.String))
        ordered = found.sort(place_in("level", ("error", "review")), -pl.col("mpans"), "code")
        return blanked(ordered.select("finding", "code", "level", "mpans", *_MONEY))

    def by_group(self) -> dict[str, pl.DataFrame]:
        return {
            "distributor": self._by("distributor", self.distributor().fill_null("Not known")),
            "supplier": self._by("supplier", pl.col("supplier").fill_null(NOT_GIVEN)),
            "band": self._by("band", pl.col("band_name")).sort(place_in("band", BANDS), "band"),
        }

    def by_owner(self) -> pl.DataFrame:
        """Each open MPAN under the party that must act first."""
        owner = pl.col("owner")
        distributor = pl.when(owner == "distributor").then(self.distributor())
        party = distributor.when(owner == "supplier").then(pl.col("supplier").fill_null(NOT_GIVEN))
        owners = self._cube.drop_nulls("owner").group_by("owner", party=party).agg(pl.col(self._measures).sum())
        return blanked(owners.sort(*_MOST_MONEY, "owner", "party").select("owner", "party", *_OPEN, *_MONEY))

    def by_reason(self) -> pl.DataFrame:
        return _explained(self._cube.select("mpans", words="reason"))

    def by_limit(self, kind: str = "limits") -> pl.DataFrame:
        """The right MPANs by what was not tested or, as `usual`, by what was taken as usual."""
        return _explained(self._cube.select("mpans", words=pl.col(kind).str.split(NEXT)).explode("words"))

    def by_test(self) -> list[tuple[str, int]]:
        """How many of the right MPANs passed each test."""
        tests = self._cube.filter(verdict=RIGHT).select("mpans", pl.col("checked").str.split(" ")).explode("checked")
        counts = tests.group_by("checked").agg(pl.sum("mpans")).sort(-pl.col("mpans"), "checked")
        return [(tested(test), mpans) for test, mpans in counts.iter_rows()]

    def by_schedule_wanted(self) -> pl.DataFrame:
        wanted = self._cube.drop_nulls("wanted").group_by("wanted").agg(pl.col("mpans").sum())
        return wanted.sort(-pl.col("mpans"), "wanted")

    def distributor(self) -> pl.Expr:
        """The `distributor` column, with each name before its id."""
        return pl.col("distributor").replace({id: f"{name} ({id})" for id, name in self.names.items()})

    def _by(self, name: str, key: pl.Expr) -> pl.DataFrame:
        groups = self._cube.group_by(key.alias(name)).agg(pl.col("mpans", RIGHT, *_OPEN, *_MONEY).sum())
        return blanked(groups.sort(*_MOST_MONEY, name))


def commonest(findings: pl.DataFrame) -> pl.DataFrame:
    serious = findings.filter(pl.col("level") != "info")
    return serious.sort("mpans", descending=True, maintain_order=True).head(MOST_BARS)


def costliest(table: pl.DataFrame) -> pl.DataFrame:
    total = pl.sum_horizontal(DUOS_SUMS)
    return table.filter(total > 0).sort(total, descending=True, maintain_order=True).head(MOST_BARS)


def _explained(worded: pl.DataFrame) -> pl.DataFrame:
    counts = worded.drop_nulls("words").group_by("words").agg(pl.sum("mpans")).sort(-pl.col("mpans"), "words")
    parts = pl.col("words").str.splitn(CURE, 2).struct.rename_fields(["why", "remedy"])
    return counts.with_columns(parts).unnest("words").select("why", "mpans", "remedy")
