"""`duos timeline`."""

from collections import Counter
from collections.abc import Mapping
from itertools import groupby
from typing import TYPE_CHECKING, Annotated, Any

import typer

from allocator.cli import options as o
from allocator.cli.console import safe, say, warn
from allocator.cli.groups import grouped
from allocator.cli.judgements import print_lines
from allocator.core.words import counted

if TYPE_CHECKING:
    import polars as pl

_PERIODS_PRINTED = 200


@grouped
def timeline(
    file: o.PortfolioFile,
    first: o.First,
    last: o.Last,
    mpan: Annotated[list[str] | None, typer.Option(metavar="M", help="Only this MPAN. May be repeated.")] = None,
    *,
    to: o.Destination,
    reading: o.ReadingAndKeeping,
    workspace: o.DataAndTrail,
) -> None:
    """The dated periods over which each allocation holds, and the cause of each change."""
    from allocator.api.common import USER_TEXT, recording_note
    from allocator.api.timeline import COLUMNS, headline, timeline

    with to.open_unless_table((*USER_TEXT, "cause"), (file, *reading.join)) as output:
        found = timeline(file, first, last, mpans=mpan, options=reading, workspace=workspace)
        periods = found.periods
        kept = [name for name in periods.columns if name not in COLUMNS]
        if output:
            output.write(periods.select(COLUMNS), periods.select(kept))
            output.publish()
        else:
            _print(periods, kept)
    warn([*found.warnings, *(output.notes if output else ())])
    errors = periods.filter(status="error").height
    mpans = counted(periods["mpan"].n_unique(), "MPAN")
    say(f"{counted(periods.height, 'period')} of {mpans}: {headline(Counter(periods['verdict']))}.")
    say(recording_note(found.run_id))
    raise typer.Exit(o.ERRORS_FOUND if errors else 0)


def _print(periods: "pl.DataFrame", kept: list[str]) -> None:
    headed = ("mpan", *kept)
    for heading, own in groupby(periods.head(_PERIODS_PRINTED).to_dicts(), lambda row: [row[n] for n in headed]):
        print(safe("  ".join(filter(None, heading))))
        said = None
        for period in own:
            print(safe(f"  {period['from']} to {period['to']}  {period['verdict']:<9}  {_tariff(period)}"))
            findings = period["findings"]
            message = f"{findings}, as before." if period["message"] == said else f"{findings}: {period['message']}"
            lines = [("  because", period["cause"]), ("  findings", findings and message)]
            print_lines(((label, words) for label, words in lines if words), 12)
            said = period["message"]
        print()
    if periods.height > _PERIODS_PRINTED:
        say(f"Only the first {_PERIODS_PRINTED} periods are shown. Use --mpan, --format csv or --out for the rest.")


def _tariff(period: Mapping[str, Any]) -> str:
    words = [period["tariff"] or "undecided"]
    if period["charged_tariff"] not in (None, period["tariff"]):
        words.append(f"charged as {period['charged_tariff']}")
    if period["llfc"]:
        words.append(f"LLFC {period['llfc']}")
    if period["registered_llfc"] not in (None, period["llfc"]):
        words.append(f"registered {period['registered_llfc']}")
    return ", ".join([*words, *filter(None, [period["supplier"]])])
