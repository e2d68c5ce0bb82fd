"""An explanation in full."""

from collections.abc import Iterator

from allocator.allocation.cost_words import more_or_less
from allocator.allocation.explanation.brief import Brief
from allocator.allocation.explanation.model import CitedRule, Explanation
from allocator.allocation.yearly import INCLUDES
from allocator.api.text import TextLine, heading

_BASIS = {"reading": "; our reading", "unverified": "; unverified"}
# What the short form leaves out of the result.
_FURTHER = {"llfc_candidates": "LLFCs that fit", "ldno_tariff": "LDNO tariff", "tnuos_band": "TNUoS band"}


def opening(explanation: Explanation, full: bool) -> Brief:
    """The short form, less what the details go on to say."""
    return explanation.summary if full else explanation.brief


def details(explanation: Explanation) -> Iterator[TextLine]:
    for name, label in _FURTHER.items():
        if explanation.result.get(name):
            yield TextLine(f"{label}: {explanation.result[name]}")
    if explanation.findings or explanation.result["message"]:
        yield from heading("Findings")
        for found in explanation.findings:
            yield TextLine(f"{found.code} ({found.level}): {found.text}", 2, found.level)
            yield TextLine(_citation(found.rule), 6, "dim")
        if not explanation.findings:
            yield TextLine(explanation.result["message"], 2)
    yield from heading("Facts")
    width = max((len(fact.label or fact.name) for fact in explanation.facts), default=0)
    for fact in explanation.facts:
        typed = f", typed '{fact.typed}'" if fact.typed else ""
        yield TextLine(f"{fact.label or fact.name:<{width}}  {fact.words or fact.value}  ({fact.origin}{typed})", 2)
    yield from _steps(explanation)
    if explanation.figures:
        yield from heading("Published figures")
    for published in explanation.figures:
        yield TextLine(f"{published.role}: {published.name}  ({published.place})", 2)
        for figure in published.figures:
            place = f"  ({figure.place})" if figure.place != published.place else ""
            doubt = f"  In doubt: {figure.doubt}" if figure.doubt else ""
            yield TextLine(f"{figure.name.replace('_', ' '):<9} {figure.value}{place}{doubt}", 4)
        if published.doubt:
            yield TextLine(f"In doubt: {published.doubt}", 4)
    if explanation.changes:
        yield from heading("What would change the result")
        for change in explanation.changes:
            worth = change.yearly_difference_gbp
            money = f" ({more_or_less(worth)})" if worth else ""
            yield TextLine(f"{change.words} -> {change.outcome}{money}", 2)
    priced_changes = any(change.yearly_difference_gbp for change in explanation.changes)
    if priced_changes or explanation.result["yearly_difference_gbp"]:
        yield TextLine(
            f"\nUnless it is said otherwise, pounds a year are {INCLUDES}, for the capacity now agreed.", 0, "dim"
        )


def _steps(explanation: Explanation) -> Iterator[TextLine]:
    if not explanation.steps:
        return
    yield from heading("Rules")
    if statement := explanation.statement:
        lead = "Under" if statement.in_force else "No statement in force is held, so paragraphs are from the nearest:"
        for words in (f"{lead} {statement.title}.", *statement.notes):
            yield TextLine(words, 2)
    for step in (step for step in explanation.steps if step.main):
        yield TextLine("")
        yield TextLine(f"{step.question} {step.answer}", 2, "bold")
        for rule in step.rules:
            yield TextLine(f"{rule.says} {_citation(rule)}", 4)
            if rule.because:
                yield TextLine(f"Conditions met: {'; '.join(rule.because)}.", 4)
        for rule in step.near_misses:
            yield TextLine(f"Not applied ({'; '.join(rule.because)}): {rule.says} [{rule.id}]", 4, "dim")
    yield from heading("Supporting rules")
    for step in (step for step in explanation.steps if not step.main):
        yield TextLine(f"{step.question} {step.answer}  {' '.join(map(_citation, step.rules))}", 2, "dim")


def _citation(rule: CitedRule) -> str:
    return f"[{rule.id}; {rule.source}{_BASIS.get(rule.basis, '')}]"
