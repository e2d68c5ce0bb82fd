"""The rule book as plain data: text, lists and dictionaries, fit for JSON."""

from collections.abc import Iterator
from dataclasses import asdict
from datetime import date, timedelta
from typing import Any

from allocator.allocation.statements import Statements
from allocator.engine.conditions import Test
from allocator.engine.model import Decision, Example, Job, Needs, Rule
from allocator.engine.pack import Pack
from allocator.engine.program import Program
from allocator.engine.vocabulary import show
from allocator.engine.words import condition, condition_in_words, results, results_in_words
from allocator.pack_tools.paragraphs import ParagraphIndex, indexes

Entry = dict[str, Any]
_UNSHOWN = ("quotes", "asks")


class Book:
    """With a day, conditions show each parameter's value then."""

    def __init__(self, pack: Pack, on: date | None = None) -> None:
        self._pack, self._on = pack, on
        self._statements = Statements(pack.files)

    def whole(self) -> Entry:
        return {"pack": self._pack.files.digest, "jobs": self.jobs(), "statements": self.statements()}

    def statements(self) -> list[Entry]:
        return [_statement(index) for index in indexes(self._pack)]

    def jobs(self) -> list[Entry]:
        return [self._job(self._pack.job(name)) for name in self._pack.job_names]

    def _job(self, job: Job) -> Entry:
        ordered = (job.decisions[name] for name in Program(job).order)
        return {
            "name": job.name,
            "decisions": [self._decision(each, job) for each in sorted(ordered, key=lambda each: each.collects)],
            "parameters": list(self._parameters(job)),
            "facts": [
                {name: getattr(fact, name) for name in ("name", "origin", "type", "unit", "means", "label")}
                | {"labels": dict(fact.labels)}
                | {"values": list(fact.values), "blank": "not known" if fact.blank == "unknown" else "there is none"}
                for fact in job.vocabulary.values()
            ],
        }

    def _decision(self, decision: Decision, job: Job) -> Entry:
        return {
            "name": decision.name,
            "question": decision.question,
            "file": decision.file,
            "decides": list(decision.decides),
            "collects_findings": decision.collects,
            "applies_when": [condition(test, job.vocabulary, self._on) for test in decision.applies_when],
            "applies_when_in_words": self._in_words(decision.applies_when, job),
            "rules": [self._rule(rule, decision, job) for rule in decision.rules],
            "examples": [_example(example, decision) for example in decision.examples],
        }

    def _rule(self, rule: Rule, decision: Decision, job: Job) -> Entry:
        finding = rule.finding and {name: held for name, held in asdict(rule.finding).items() if name not in _UNSHOWN}
        return {
            "id": rule.id,
            "says": rule.says,
            "when": [condition(test, job.vocabulary, self._on) for test in rule.tests],
            "then": results(rule, decision, job.vocabulary, self._on),
            "applies_when_in_words": self._in_words(decision.applies_when, job),
            "when_in_words": self._in_words(rule.tests, job),
            "then_in_words": results_in_words(rule, decision, job.vocabulary, self._on),
            "finding": finding,
            "overrides": list(rule.overrides),
            "overridden_by": [other.id for other in decision.rules if rule.id in decision.beats[other.id]],
            "sources": [self._statements.cite(source, None) for source in rule.sources],
            "basis": rule.basis,
            "place": rule.place,
        }

    def _in_words(self, tests: tuple[Test, ...], job: Job) -> list[str]:
        return [condition_in_words(test, job.vocabulary, self._on) for test in tests]

    def _parameters(self, job: Job) -> Iterator[Entry]:
        for parameter in job.parameters.values():
            lasts = [*(str(entry.start - timedelta(1)) for entry in parameter.values[1:]), None]
            for entry, last in zip(parameter.values, lasts, strict=True):
                if self._on is None or entry is parameter.entry(self._on):
                    yield {
                        "name": parameter.name,
                        "value": entry.text,
                        "unit": parameter.unit,
                        "from": str(entry.start),
                        "to": last,
                        "source": self._statements.cite(entry.source, None),
                        "basis": entry.basis,
                        "means": parameter.means,
                    }


def _example(example: Example, decision: Decision) -> Entry:
    expected = {name: example.expect.get(name) for name in decision.decides if not decision.collects}
    return {
        "name": example.name,
        "on": str(example.on),
        "given": {name: show(value) for name, value in example.given.items()},
        "expect": {name: "undecided" if isinstance(value, Needs) else show(value) for name, value in expected.items()},
        "raises": list(example.raises),
    }


def _statement(index: ParagraphIndex) -> Entry:
    statement = index.statement
    return {
        "id": statement.id,
        "name": statement.name,
        "title": statement.title,
        "from": str(statement.first),
        "to": str(statement.last),
        "options": {job: dict(options) for job, options in statement.options.items()},
        "notes": dict(statement.notes),
        "paragraphs": [{"paragraph": paragraph, "rules": rules} for paragraph, rules in index.rules.items()],
        "unimplemented": [{"paragraph": paragraph, "reason": reason} for paragraph, reason in index.reasons.items()],
    }
