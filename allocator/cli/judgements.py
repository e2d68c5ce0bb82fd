"""A dispute's or a timeline's judgement, for the terminal."""

import shutil
import textwrap
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from allocator.cli.console import print_table, safe
from allocator.core.money import gbp

_BASES = {"reading": ", our reading", "unverified": ", not verified"}


def print_lines(lines: Iterable[Sequence[str]], indent: int = 14) -> None:
    width = min(shutil.get_terminal_size((110, 24)).columns, 110)
    for label, words in lines:
        first = f"  {safe(label):<{indent - 1}} "
        wrapper = textwrap.TextWrapper(max(width, 60), first, " " * (indent + 2), break_on_hyphens=False)
        print(wrapper.fill(safe(words)))


def cited(reason: Mapping[str, Any]) -> str:
    return f"({reason['source']}{_BASES.get(reason['basis'], '')})"


def print_findings(findings: Sequence[Mapping[str, Any]]) -> None:
    if findings:
        print()
        print_lines(((each["level"], f"{each['text']} {cited(each)}") for each in findings), 8)


def print_steps(steps: Iterable[Mapping[str, Any]]) -> None:
    print()
    for step in steps:
        print(safe(f"  {step['question']} {step.get('words') or step['answer']}"))
        print_lines([("", f"{step['says']} {cited(step)} [{step['rule']}]")], 4)


def print_periods(periods: Sequence[Mapping[str, Any]]) -> None:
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
    print_table(
        rows, ("from", "to", "supplier", "registered_tariff", "correct_tariff", "difference", "status"), ("difference",)
    )
    print_lines(((f"({number})", reason) for number, reason in enumerate(reasons, 1)), 4)


def print_judgement(shown: Mapping[str, Any]) -> None:
    """What `show_judgement` gives."""
    from allocator.api.audit import facts_in_words

    what = "a dispute" if shown["job"] == "disputes" else "a change between rows"
    print(safe(f"{shown['mpan']} on {shown['on']}: {what}, under {shown['statement'] or 'no statement'}"))
    print_lines(facts_in_words(shown), 26)
    print_steps(shown["steps"])
    print_findings(shown["findings"])
    print_periods(shown["periods"])
