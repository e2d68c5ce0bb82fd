"""`duos dispute` and `duos timeline`, which judge an MPAN's history, and how a judgement is printed."""

import shutil
import textwrap
from collections.abc import Iterable, Mapping, Sequence
from contextlib import closing
from datetime import date
from functools import cache, partial
from itertools import groupby
from pathlib import Path
from typing import Annotated, Any

import typer

from allocator.cli import options as o
from allocator.cli.console import print_json, print_table, safe, say, warn
from allocator.core.errors import InputError
from allocator.core.money import gbp

_of_starting = partial(typer.Option, rich_help_panel="Starting a case")
_OUT = "Write the case file (.html), the result (.json) or its periods (.csv, .xlsx, .parquet)."
_PERIODS_PRINTED = 200
_BASES = {"reading": ", our reading", "unverified": ", not verified"}


def dispute(
    case: Annotated[Path, typer.Argument(metavar="CASE", help="The case: YAML or JSON.")],
    format: o.Format = None,
    out: Annotated[Path | None, typer.Option(metavar="FILE", help=_OUT)] = None,
    letter: Annotated[Path | None, typer.Option(metavar="FILE", help="Write a draft of the request (.html).")] = None,
    why: Annotated[bool, typer.Option("--why", help="Print the rule behind each judgement.")] = False,
    on: Annotated[
        date | None, o.day_option(help="The day of the request, if the case has none. Default: today.")
    ] = None,
    host_rates: Annotated[
        bool, typer.Option("--host-rates", help="Price an embedded network on its host's rates if need be.")
    ] = False,
    estimate_rates: Annotated[
        bool, typer.Option("--estimate-rates", help="Estimate on another network's rates in the GSP group if need be.")
    ] = False,
    start: Annotated[
        str | None, _of_starting(metavar="MPAN", help="Write CASE, from what check finds for this MPAN.")
    ] = None,
    file: Annotated[Path | None, _of_starting("--file", metavar="FILE", help="The portfolio.")] = None,
    invoice: Annotated[
        Path | None, _of_starting(metavar="FILE", help="Start from where this invoice differs from the portfolio.")
    ] = None,
    save: Annotated[bool, typer.Option("--save", help="Add the case to the register.")] = False,
    *,
    metering: Annotated[dict[str, Any], o.metering_group()],
    reading: o.ReadingHistory,
    workspace: o.DataAndTrail,
) -> None:
    """Route, admissibility, backdating and money for one disputed charge."""
    from allocator.api.case_files import investigate_into, save_disputes, write_new_case
    from allocator.api.case_starts import start_case
    from allocator.api.common import recording_note
    from allocator.api.dispute import OtherRates, prepare
    from allocator.api.register.saving import saved_note

    if start is not None:
        if file is None or out or letter or format or save:
            raise InputError(
                "--start takes --file PORTFOLIO, and writes only the case: duos dispute CASE --start MPAN --file FILE."
            )
        drafting = partial(start_case, file, start, on=on, invoice=invoice, options=reading, workspace=workspace)
        draft = write_new_case(case, file, drafting)
        say(draft.notes["ground"], f"Wrote {case}. Complete it, then run: duos dispute {case}")
        return
    if invoice:
        raise InputError("--invoice starts a case: duos dispute CASE --start MPAN --file FILE --invoice INVOICE.")
    others = OtherRates(host_rates, estimate_rates)
    preparing = cache(partial(prepare, case, file, None, on, others, reading, workspace, **metering))
    found = investigate_into(preparing, out, letter, print_csv=format == o.Printed.csv)
    result = found.to_dict()
    if format == o.Printed.json:
        print_json(result)
    elif format != o.Printed.csv:
        _print_dispute(result, why)
    warn(result["warnings"])
    if format not in (None, o.Printed.table) and result["total_is_partial"]:
        say(dict(result["summary"]).get("Money", "The money could not be worked out."))
    if format not in (None, o.Printed.table):
        say(*result["assumptions"])
    say(*(f"Wrote {path}." for path in (out, letter) if path), recording_note(result["decision_id"], ""))
    if save:
        say(saved_note(save_disputes(workspace, [found], *preparing().sources, reading, preparing().choices)))
    raise typer.Exit(o.ERRORS_FOUND if any(each["level"] == "error" for each in result["findings"]) else 0)


def _print_dispute(result: Mapping[str, Any], why: bool) -> None:
    under = f", under {result['statement']}" if result["statement"] else ""
    under += " in place of the distributor's own statement" * bool(under and not result["own_statement"])
    print(safe(f"{result['mpan']}: a request of {result['requested']} about {result['case']['ground']}{under}"))
    _print_lines(result["summary"])
    if fields := [name for name in result["outstanding"] if name in result["case"]]:
        _print_lines([("To complete", ", ".join(fields))])
    if result["not_backdated"]:
        print("\n  Not claimed. If the change were backdated, these would be the periods:")
    _print_periods((result["not_backdated"] or result)["periods"])
    if len(result["suppliers"]) > 1:
        print()
        for each in result["suppliers"]:
            amount = "" if each["status"] == "unpriced" else gbp(each["total_gbp"])
            _print_lines([(each["supplier"] or "not known", f"{amount} ({each['status']})".lstrip())])
    if result["statement"]:
        _print_findings(result["findings"])
    if why:
        _print_steps(result["steps"])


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
    from allocator.api.timeline import timeline_run
    from allocator.core.background import ahead

    shown: list[dict[str, Any]] = []
    with (
        to.open_unless_table((*USER_TEXT, "cause"), (file, *reading.join)) as output,
        timeline_run(workspace, file, first, last, mpan, reading) as run,
    ):
        with closing(ahead(run.batches())) as batches:
            for rows, kept in batches:
                if output:
                    output.write(rows, kept)
                elif room := _PERIODS_PRINTED - len(shown):
                    shown += rows.hstack(kept.get_columns()).frame().head(room).to_dicts()
        if output:
            output.finish()
        record = run.recording.commit()
        if output:
            output.publish()
    _print_timeline(shown, kept.columns)
    if to.as_table and run.periods > _PERIODS_PRINTED:
        say(f"Only the first {_PERIODS_PRINTED} periods are shown. Use --mpan, --format csv or --out for the rest.")
    warn([*run.warnings, *(output.notes if output else ())])
    say(run.summary, recording_note(record.id if record else None))
    raise typer.Exit(o.ERRORS_FOUND if run.failed else 0)


def _print_timeline(periods: Iterable[Mapping[str, Any]], kept: list[str]) -> None:
    for heading, own in groupby(periods, lambda row: [row[name] for name in ("mpan", *kept)]):
        print(safe("  ".join(filter(None, heading))))
        said = None
        for period in own:
            print(safe(f"  {period['from']} to {period['to']}  {period['verdict']:<9}  {_tariff(period)}"))
            findings = period["findings"]
            message = f"{findings}, as before." if period["message"] == said else f"{findings}: {period['message']}"
            lines = [("  because", period["cause"]), ("  findings", findings and message)]
            _print_lines(((label, words) for label, words in lines if words), 12)
            said = period["message"]
        print()


def _tariff(period: Mapping[str, Any]) -> str:
    words = [period["tariff"] or "undecided"]
    if period["charged_tariff"] not in (None, period["tariff"]):
        words.append(f"charged as {period['charged_tariff']}")
    if period["llfc"]:
        words.append(f"LLFC {period['llfc']}")
    if period["registered_llfc"] not in (None, period["llfc"]):
        words.append(f"registered {period['registered_llfc']}")
    return ", ".join([*words, *filter(None, [period["supplier"]])])


def _print_lines(lines: Iterable[Sequence[str]], indent: int = 14) -> None:
    width = min(shutil.get_terminal_size((110, 24)).columns, 110)
    for label, words in lines:
        first = f"  {safe(label):<{indent - 1}} "
        wrapper = textwrap.TextWrapper(max(width, 60), first, " " * (indent + 2), break_on_hyphens=False)
        print(wrapper.fill(safe(words)))


def _cited(reason: Mapping[str, Any]) -> str:
    return f"({reason['source']}{_BASES.get(reason['basis'], '')})"


def _print_findings(findings: Sequence[Mapping[str, Any]]) -> None:
    if findings:
        print()
        _print_lines(((each["level"], f"{each['text']} {_cited(each)}") for each in findings), 8)


def _print_steps(steps: Iterable[Mapping[str, Any]]) -> None:
    print()
    for step in steps:
        print(safe(f"  {step['question']} {step.get('words') or step['answer']}"))
        _print_lines([("", f"{step['says']} {_cited(step)} [{step['rule']}]")], 4)


def _print_periods(periods: Sequence[Mapping[str, Any]]) -> None:
    if not periods:
        return
    reasons = list(dict.fromkeys(period["reason"] for period in periods if period["reason"]))
    rows = [
        {
            **period,
            "difference": None if period["difference_gbp"] is None else gbp(period["difference_gbp"]),
            "status": period["status"] + (f" ({reasons.index(period['reason']) + 1})" if period["reason"] else ""),
        }
        for period in periods
    ]
    print()
    columns = ("from", "to", "supplier", "registered_tariff", "correct_tariff", "difference", "status")
    print_table(rows, columns, right=("difference",))
    _print_lines(((f"({number})", reason) for number, reason in enumerate(reasons, 1)), 4)


def print_judgement(shown: Mapping[str, Any]) -> None:
    """What `show_judgement` gives."""
    from allocator.api.audit import facts_in_words

    what = "a dispute" if shown["job"] == "disputes" else "a change between rows"
    print(safe(f"{shown['mpan']} on {shown['on']}: {what}, under {shown['statement'] or 'no statement'}"))
    _print_lines(facts_in_words(shown), 26)
    _print_steps(shown["steps"])
    _print_findings(shown["findings"])
    _print_periods(shown["periods"])
