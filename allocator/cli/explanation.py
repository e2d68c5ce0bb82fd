"""An explanation on the terminal, or in a file."""

import json
from pathlib import Path

from allocator.allocation.explanation.brief import Brief
from allocator.allocation.explanation.briefing import more_or_less, summary_of
from allocator.allocation.explanation.model import Answer, CitedRule, Explanation, Published
from allocator.allocation.yearly import INCLUDES
from allocator.cli.console import emit, print_json
from allocator.cli.options import Printed
from allocator.cli.prose import STATUS_STYLES, heading, line, line_width, styled

_BASIS = {"reading": "; our reading", "unverified": "; unverified"}
# What the short form leaves out of the result.
_FURTHER = {"llfc_candidates": "LLFCs that fit", "ldno_tariff": "LDNO tariff", "tnuos_band": "TNUoS band"}


def show_explanation(explanation: Explanation, format: Printed | None, out: Path | None, full: bool = False) -> None:
    """JSON has the whole explanation; the other formats of a file have the result's row."""
    if out and out.suffix.lower() == ".json":
        from allocator.files.writing.staging import Staged

        with Staged(out, ()) as staged:
            with staged.reporting():
                staged.file.write(json.dumps(explanation.to_dict(), indent=2, default=str).encode())
            staged.publish()
    elif out or format == Printed.csv:
        emit([explanation.result], list(explanation.result), format, out)
    elif format == Printed.json:
        print_json(explanation.to_dict())
    else:
        print_explanation(explanation, full)


def print_explanation(explanation: Explanation, full: bool = False) -> None:
    if full:
        _print_in_full(explanation)
    else:
        _print_brief(explanation.brief)


def _print_brief(brief: Brief) -> None:
    print(styled(brief.title, STATUS_STYLES.get(brief.verdict or "", "bold")))
    for gutter, words, each in brief.rows(line_width()):
        print(styled(gutter, "dim") + styled(words, STATUS_STYLES.get(each.level or "")))


def _print_in_full(explanation: Explanation) -> None:
    _print_brief(summary_of(explanation))
    for name, label in _FURTHER.items():
        if explanation.result.get(name):
            line(f"{label}: {explanation.result[name]}")
    if explanation.findings or explanation.result["message"]:
        heading("Findings")
        for found in explanation.findings:
            line(f"{found.code} ({found.level}): {found.text}", 2, STATUS_STYLES.get(found.level))
            line(_citation(found.rule), 6, "dim")
        if not explanation.findings:
            line(explanation.result["message"], 2)
    heading("Facts")
    width = max((len(fact.label or fact.name) for fact in explanation.facts), default=0)
    for fact in explanation.facts:
        typed = f", typed '{fact.typed}'" if fact.typed else ""
        line(f"{fact.label or fact.name:<{width}}  {fact.words or fact.value}  ({fact.origin}{typed})", 2)
    _print_steps(explanation)
    if explanation.figures:
        heading("Published figures")
        for published in explanation.figures:
            _print_published(published)
    if explanation.changes:
        heading("What would change the result")
        for change in explanation.changes:
            worth = change.yearly_difference_gbp
            money = f" ({more_or_less(worth)})" if worth else ""
            line(f"{change.words} -> {change.outcome}{money}", 2)
    if (
        any(change.yearly_difference_gbp for change in explanation.changes)
        or explanation.result["yearly_difference_gbp"]
    ):
        line(f"\nPounds a year are {INCLUDES}, for the capacity now agreed.", 0, "dim")


def _print_steps(explanation: Explanation) -> None:
    if not explanation.steps:
        return
    heading("Rules")
    if statement := explanation.statement:
        lead = "Under" if statement.in_force else "No statement in force is held, so paragraphs are from the nearest:"
        for words in (f"{lead} {statement.title}.", *statement.notes):
            line(words, 2)
    for step in (step for step in explanation.steps if step.main):
        print()
        _print_step(step)
    heading("Supporting rules")
    for step in (step for step in explanation.steps if not step.main):
        line(f"{step.question} {step.answer}  {' '.join(map(_citation, step.rules))}", 2, "dim")


def _print_step(step: Answer) -> None:
    line(f"{step.question} {step.answer}", 2, "bold")
    for rule in step.rules:
        line(f"{rule.says} {_citation(rule)}", 4)
        if rule.because:
            line(f"Conditions met: {'; '.join(rule.because)}.", 4)
    for rule in step.near_misses:
        line(f"Not applied ({'; '.join(rule.because)}): {rule.says} [{rule.id}]", 4, "dim")


def _print_published(published: Published) -> None:
    line(f"{published.role}: {published.name}  ({published.place})", 2)
    for figure in published.figures:
        place = f"  ({figure.place})" if figure.place != published.place else ""
        doubt = f"  In doubt: {figure.doubt}" if figure.doubt else ""
        line(f"{figure.name.replace('_', ' '):<9} {figure.value}{place}{doubt}", 4)
    if published.doubt:
        line(f"In doubt: {published.doubt}", 4)


def _citation(rule: CitedRule) -> str:
    return f"[{rule.id}; {rule.source}{_BASIS.get(rule.basis, '')}]"
