"""What every wrong or doubtful MPAN in a portfolio is worth, backdated."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import partial
from pathlib import Path
from typing import Any

import polars as pl

from allocator.allocation.records.recording import source_details
from allocator.api.allocate import PortfolioRun, Progress, plain_text, portfolio_run
from allocator.api.charges import read_readings, sources_of
from allocator.api.common import Source, check_kept, first_few, pass_on
from allocator.api.dispute import Dispute
from allocator.api.workspace import Workspace
from allocator.consumption.model import Channel, Stamp, Zone
from allocator.consumption.model import ReadingOptions as ReadingOptions
from allocator.core.days import charging_year, read_day
from allocator.disputes.case_reading import read_details
from allocator.disputes.claims import JUSTIFIED as JUSTIFIED
from allocator.disputes.claims import Assessor, groundless
from allocator.disputes.likeness import Histories, first_held
from allocator.disputes.pricing import Given
from allocator.disputes.pricing import OtherRates as OtherRates
from allocator.disputes.ranking import COLUMNS as COLUMNS
from allocator.disputes.ranking import FROM_CHECK, ranked
from allocator.disputes.standing import StandingBills
from allocator.files.options import ReadOptions
from allocator.reports.case_file.documents import Provenance

USER_TEXT = ("mpan", "supplier", "registered_tariff", "tariff", "note")


def claims(
    portfolio: Source,
    *,
    on: date | str | None = None,
    consumption: Source | Sequence[Source] | None = None,
    host_rates: bool = False,
    estimate_rates: bool = False,
    clock: Zone | None = None,
    stamp: Stamp | None = None,
    channel: Channel | None = None,
    options: ReadOptions | None = None,
    workspace: Workspace | None = None,
) -> pl.DataFrame:
    """A row for each MPAN that is wrong or in review, priced for a request made `on`, the largest first."""
    said = ReadingOptions(clock, stamp, channel)
    others = OtherRates(host_rates, estimate_rates)
    found = find_claims(portfolio, read_day(on), consumption, None, others, said, options, workspace or Workspace())
    pass_on(found.warnings)
    return found.rows


@dataclass(frozen=True)
class Claims:
    rows: pl.DataFrame
    # How many MPANs had each verdict.
    verdicts: dict[str, int]
    warnings: list[str]
    run_id: str | None
    # Those that the consumption has rows for.
    metered: set[str]
    # Works these MPANs' cases through in full, and records them.
    disputes: Callable[[Sequence[str]], list[Dispute]]

    def most_urgent_first(self) -> "Claims":
        return replace(self, rows=self.rows.sort("expiring_rank", nulls_last=True, maintain_order=True))


def find_claims(
    portfolio: Source,
    on: date,
    consumption: Source | Sequence[Source] | None,
    details: Path | Mapping[str, Any] | None,
    others: OtherRates,
    said: ReadingOptions,
    options: ReadOptions | None,
    workspace: Workspace,
    progress: Progress | None = None,
    only: Collection[str] | None = None,
) -> Claims:
    """`details` holds the fields that every case shares. With `only`, no other MPAN is counted or priced."""
    options, sources = options or ReadOptions(), [] if consumption is None else sources_of(consumption)
    used = (
        read_readings(sources, said, replace(options, sheet=options.other_sheet, join=(), keep=())) if sources else None
    )
    with portfolio_run(workspace, portfolio, on, "check", options, "claims") as run:
        check_kept(run.portfolio, COLUMNS)
        shared = read_details(details, run.allocator.vocabulary) if details else {}
        checked, verdicts, no_ground = _checked(run, only)
        histories = Histories(run.portfolio, checked["mpan"].to_list())
        given = Given(used, others, first_held(run.portfolio), StandingBills(run.allocator))
        assessor = Assessor(run.allocator, histories, on, shared, given)
        rows = ranked(checked, assessor.assess(no_ground, progress))
        record = run.recording.commit()
    if len(starts := rows["backdate_from"].drop_nulls()):
        run.portfolio.check_holds_on(starts.sort()[0])
    warnings = [*run.portfolio.warnings, *(used.notes if used else ())]
    if used and (absent := [mpan for mpan in rows["mpan"] if mpan not in assessor.metered]):
        warnings.append(f"The consumption has no rows for {first_few(absent)}.")
    if partly := [mpan for mpan in rows.filter(status="partial")["mpan"] if mpan in assessor.metered]:
        warnings.append(f"The consumption does not price every charge of {first_few(partly)}. Each case says why.")
    names = [each.name if isinstance(each, Path) else "a frame" for each in sources]
    disputes = partial(_disputes, workspace, run, assessor, names, others)
    return Claims(rows, verdicts, warnings, record.id if record else None, assessor.metered, disputes)


def not_held(workspace: Workspace, rows: pl.DataFrame, on: date) -> dict[str, list[Any]]:
    """The distributors and the charging years of these claims for which no schedule is held."""
    library = workspace.library()
    starts = rows.drop_nulls(["distributor", "backdate_from"]).group_by("distributor").agg(pl.min("backdate_from"))
    gaps = [
        (distributor, year)
        for distributor, first in starts.iter_rows()
        for year in range(charging_year(first)[0].year, charging_year(on - timedelta(1))[0].year + 1)
        if not library.schedules(distributor, date(year, 4, 1))
    ]
    return {"distributors": sorted({id for id, _ in gaps}), "years": sorted({year for _, year in gaps})}


def _checked(run: PortfolioRun, only: Collection[str] | None) -> tuple[pl.DataFrame, dict[str, int], list[str]]:
    """The results that are wrong or in review, the count of each verdict, and the MPANs that have no case."""
    frames, verdicts, no_ground = [], dict.fromkeys(("wrong", "review", "right", "unchecked"), 0), list[str]()
    chosen = pl.lit(True) if only is None else pl.col("mpan").is_in(pl.Series(list(only), dtype=pl.String).implode())
    for decided, results in run.batches():
        for verdict, count in results.filter(chosen)["verdict"].value_counts().iter_rows():
            verdicts[verdict] += count
        wanted = results.select(pl.col("verdict").cast(pl.String).is_in(["wrong", "review"]) & chosen).to_series()
        frames.append(plain_text(results.select(*FROM_CHECK, *run.portfolio.kept).filter(wanted)))
        no_ground.extend(results["mpan"].filter(groundless(run.allocator, decided, wanted)))
    return pl.concat(frames).unique("mpan", keep="first", maintain_order=True), verdicts, no_ground


def _disputes(
    workspace: Workspace,
    run: PortfolioRun,
    assessor: Assessor,
    names: list[str],
    others: OtherRates,
    mpans: Sequence[str],
) -> list[Dispute]:
    details = source_details(run.portfolio) | {"consumption": names, **others._asdict()}
    with workspace.recording(run.allocator, "dispute", details) as recording:
        outcomes = [each.outcome(recording, ()) for each in map(assessor.investigation, mpans) if each]
        record = recording.commit()
    source = Provenance(run.portfolio.name, run.portfolio.sha256, names, run.allocator.pack.files.digest, record)
    return [Dispute(outcome, source) for outcome in outcomes]
