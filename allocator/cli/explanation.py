"""An explanation on the terminal, or in a file."""

import json
from pathlib import Path

from allocator.allocation.explanation.model import Answer, CitedRule, Explanation, Published
from allocator.allocation.worth import INCLUDES
from allocator.cli.console import emit, print_json
from allocator.cli.options import Printed
from allocator.cli.prose import STATUS_STYLES, heading, line
from allocator.money import gbp

_BASIS = {"reading": "; our reading", "unverified": "; unverified"}
_RESULT = {
    "tariff": "Tariff",
    "charged_tariff": "Charged as",
    "residual": "Residual",
    "band": "Band",
    "llfc": "LLFC",
    "llfc_candidates": "Candidates",
    "registered_llfc": "Registered",
    "ldno_tariff": "LDNO tariff",
    "tnuos_band": "TNUoS band",
    "exemption": "Exemption",
    "charged_to": "Charged to",
    "decision_id": "Decision",
}
_BESIDE = {"band": "band_source", "llfc": "llfc_status", "registered_llfc": "registered_tariff"}


def show_explanation(explanation: Explanation, format: Printed | None, out: Path | None) -> None:
    """JSON has the whole explanation; the other formats of a file have the result's row."""
    if out and out.suffix.lower() == ".json":
        from allocator.outputs.staging import Staged

        with Staged(out, ()) as staged:
            with staged.reporting():
                staged.file.write(json.dumps(explanation.to_dict(), indent=2, default=str).encode())
            staged.publish()
    elif out or format == Printed.csv:
        emit([explanation.result], list(explanation.result), format, out)
    elif format == Printed.json:
        print_json(explanation.to_dict())
    else:
        print_explanation(explanation)


def print_explanation(explanation: Explanation) -> None:
    _print_result(explanation)
    if explanation.findings or explanation.result["message"]:
        heading("Findings")
        for found in explanation.findings:
            line(f"{found.code} ({found.level}): {found.text}", 2, STATUS_STYLES.get(found.level))
            line(_citation(found.rule), 6, "dim")
        if not explanation.findings:
            line(explanation.result["message"], 2)
    heading("Facts")
    width = max((len(fact.name) for fact in explanation.facts), default=0)
    for fact in explanation.facts:
        typed = f", typed '{fact.typed}'" if fact.typed else ""
        line(f"{fact.name:<{width}}  {fact.value}  ({fact.origin}{typed})", 2)
    _print_steps(explanation)
    if explanation.figures:
        heading("Published figures")
        for published in explanation.figures:
            _print_published(published)
    if explanation.changes:
        heading("What would change the result")
        for change in explanation.changes:
            worth = change.yearly_difference_gbp
            money = f" ({gbp(abs(worth))} a year {'less' if worth < 0 else 'more'})" if worth else ""
            line(f"{change.change}: {change.outcome}{money}", 2)
    if (
        any(change.yearly_difference_gbp for change in explanation.changes)
        or explanation.result["yearly_difference_gbp"]
    ):
        line(f"\nPounds a year are {INCLUDES}, for the capacity now agreed.", 0, "dim")


def _print_result(explanation: Explanation) -> None:
    result = explanation.result
    line(f"{explanation.mpan} on {explanation.on}: {result['status']}", 0, STATUS_STYLES[result["status"]])
    for name, label in _RESULT.items():
        value, beside = result[name], result.get(_BESIDE.get(name, ""))
        if name == "tariff" or ((value or beside) and not (name == "charged_tariff" and value == result["tariff"])):
            words = f"{value} ({beside})" if value and beside else value or beside or "not decided"
            line(f"{label:<12} {words}", 2, "bold" if name == "tariff" else None)
    if worth := result["yearly_difference_gbp"]:
        line(f"{'Overcharged' if worth < 0 else 'Undercharged':<12} {gbp(abs(worth))} a year", 2)
    for note in explanation.notes:
        line(note, 2, "dim")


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
            line(f"Because {'; '.join(rule.because)}.", 4)
    for rule in step.near_misses:
        line(f"Not {rule.id}: {'; '.join(rule.because)}.", 4, "dim")


def _print_published(published: Published) -> None:
    line(f"{published.role}: {published.name}  ({published.place})", 2)
    for figure in published.figures:
        place = f"  ({figure.place})" if figure.place != published.place else ""
        line(f"{figure.name:<9} {figure.value}{place}{f'  In doubt: {figure.doubt}' if figure.doubt else ''}", 4)
    if published.doubt:
        line(f"In doubt: {published.doubt}", 4)


def _citation(rule: CitedRule) -> str:
    return f"[{rule.id}; {rule.source}{_BASIS.get(rule.basis, '')}]"
