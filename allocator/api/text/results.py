"""A run's results for a person to read: like problems together, the worst and dearest first."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from decimal import Decimal
from functools import reduce
from operator import add
from typing import Any, NamedTuple

import polars as pl

from allocator.allocation.allocator import Allocator
from allocator.allocation.batch.deciding import DecidedBatch
from allocator.allocation.cost_words import in_short
from allocator.allocation.findings.raising import PROBLEM, Raised
from allocator.allocation.findings.tally import RIGHT, UNCHECKED, VERDICTS, WRONG, supplying, tested
from allocator.allocation.result import CLASS_COLUMNS, RESULT_COLUMNS, Mode
from allocator.allocation.whole_cost import ERROR_COLUMNS, REVIEW_COLUMNS
from allocator.api.allocate import plain_text
from allocator.api.text import TextLine
from allocator.core.facts.allocation import LookedUp
from allocator.engine.columns import FactTable
from allocator.engine.steps import Step

_MOST_ROWS = 50
# However long the file, no problem is crowded out by a commoner one.
_LEAST_OF_A_GROUP = 3
_WIDEST_CELL, _CORE = 28, 13


class _Group(NamedTuple):
    verdict: str | None
    about: str


class _Row(NamedTuple):
    result: dict[str, Any]
    # Those that a person must read, the one behind the verdict first.
    findings: list[Raised]
    pounds: Decimal

    @property
    def names(self) -> dict[str, str]:
        """The MPAN, and the user's own columns."""
        own = [name for name in self.result if name not in RESULT_COLUMNS]
        return {name: _cell(self.result[name]) for name in ("mpan", *own)}

    def allocated(self) -> dict[str, Any]:
        decided = {name: self.result[name] for name in ("status", "tariff", "llfc")}
        return self.names | decided | {"findings": "\n".join(each.problem for each in self.findings)}


class ResultDigest:
    def __init__(self, allocator: Allocator, mode: Mode) -> None:
        self._codes, self._vocabulary, self._checking = allocator.codes, allocator.vocabulary, mode != "allocate"
        self._numbers: dict[_Group, int] = {}
        self._sizes: Counter[_Group] = Counter()
        self._rows: defaultdict[_Group, list[_Row]] = defaultdict(list)

    @property
    def whole(self) -> bool:
        return self._sizes.total() <= _MOST_ROWS

    def add(self, decided: DecidedBatch) -> None:
        if not decided.batch.height:
            return
        reads = ("_findings", CLASS_COLUMNS["verdict"], CLASS_COLUMNS["would_check"])
        table = FactTable({name: decided.profiles[name] for name in reads}, decided.profiles.height)
        table.apply(Step("the table", reads, ("group_number",), self._group_number))
        numbers, groups = table["group_number"].series(table.height, pl.UInt32).gather(decided.ids), list(self._numbers)
        self._sizes.update({groups[number]: size for number, size in numbers.alias("group").value_counts().iter_rows()})

        parts = (pl.coalesce(pair).abs().fill_null(0) for pair in zip(ERROR_COLUMNS, REVIEW_COLUMNS, strict=True))
        pounds = reduce(add, parts) if self._checking else pl.lit(0)
        ranked = decided.by_row.select(group=numbers, pounds=pounds).with_row_index("at")
        first = ranked.sort("pounds", descending=True, maintain_order=True).group_by("group").head(_MOST_ROWS)
        results, at = plain_text(decided.results()[first["at"]]), first["at"]
        results = results.hstack([column.gather(at) for column in decided.batch.kept])
        raised, problems = decided.fact("_findings").at(at), decided.batch.rows[LookedUp.ROW_PROBLEM].gather(at)
        for (number, _, amount), result, findings, problem in zip(
            first.iter_rows(), results.iter_rows(named=True), raised, problems, strict=True
        ):
            shown = self._to_read(findings, result["verdict"], result["would_check"])
            shown = [each._replace(problem=each.problem.replace(PROBLEM, problem or "")) for each in shown]
            self._rows[groups[number]].append(_Row(result, shown, amount))
        for rows in self._rows.values():
            rows[:] = sorted(rows, key=lambda row: -row.pounds)[:_MOST_ROWS]

    def allocations(self) -> list[dict[str, Any]]:
        """The table of a run that only allocates."""
        return [row.allocated() for rows in self._shown().values() for row in rows]

    @property
    def left_out(self) -> int:
        return self._sizes.total() - sum(map(len, self._shown().values()))

    def _to_read(self, findings: tuple[Raised, ...], verdict: Any, would_check: Any) -> list[Raised]:
        serious = [each for each in findings if each.level != "info"]
        serious.sort(key=lambda each: self._codes.verdict(each.code, each.level) != verdict)
        if verdict == UNCHECKED and not serious and not would_check:
            return list(findings)
        if would_check == "schedule":
            # The note that names the schedule is the one worth repeating.
            serious += [each for each in findings if each not in serious and _names_schedule(each)]
        return serious

    def _group_number(self, findings: tuple[Raised, ...], verdict: Any, would_check: Any) -> tuple[int]:
        verdict, about = verdict if self._checking else None, ""
        if verdict == UNCHECKED and isinstance(would_check, str):
            about = f"To check, {supplying(would_check, self._vocabulary)}"
        elif verdict and (shown := self._to_read(findings, verdict, would_check)):
            about = f"{self._codes.title(shown[0].code)} ({shown[0].code})"
        return (self._numbers.setdefault(_Group(verdict, about), len(self._numbers)),)

    def _shown(self) -> dict[_Group, list[_Row]]:
        def rank(group: _Group) -> tuple[Any, ...]:
            place = list(VERDICTS).index(group.verdict or RIGHT)
            return place, -self._rows[group][0].pounds, -self._sizes[group], group.about

        shown = {group: self._rows[group][:_LEAST_OF_A_GROUP] for group in sorted(self._rows, key=rank)}
        for group, rows in shown.items():
            if self.whole or group.verdict not in (RIGHT, UNCHECKED):
                room = max(_MOST_ROWS - sum(map(len, shown.values())), 0)
                rows += self._rows[group][len(rows) : len(rows) + room]
        return shown

    def verdicts(self) -> Iterator[TextLine]:
        """The text of a run that checks."""
        shown = self._shown()
        names = [row.names.values() for rows in shown.values() for row in rows]
        # An invalid MPAN stands as it was typed, and would push every other row out.
        widths = [_CORE, *[max(map(len, column)) for column in zip(*names, strict=True)][1:]]
        said: set[str] = set()
        for group, rows in shown.items():
            size = self._sizes[group]
            number = f"{size:,}" if len(rows) == size else f"{len(rows):,} of {size:,} shown"
            title = f"{VERDICTS[group.verdict or UNCHECKED].upper()} ({number})"
            yield TextLine(f"{title}  {group.about}".rstrip(), 0, group.verdict or UNCHECKED)
            by_remedy: defaultdict[str, list[_Row]] = defaultdict(list)
            for row in rows:
                by_remedy[row.findings[0].remedy if row.findings else ""].append(row)
            # Rows with no finding go last, lest what is said of the others be read as theirs.
            for remedy, alike in sorted(by_remedy.items(), key=lambda item: not item[0]):
                # Another finding's remedy is given the first time that it is met.
                said.discard(remedy)
                yield from _alike(alike, widths, said)


def _names_schedule(raised: Raised) -> bool:
    return bool(raised.rule.finding and LookedUp.SCHEDULE_WANTED in raised.rule.finding.quotes)


def _alike(rows: list[_Row], widths: list[int], said: set[str]) -> Iterator[TextLine]:
    """What is true of all the rows is said once, after them."""
    problems = [list(dict.fromkeys(each.problem for each in row.findings)) for row in rows]
    shared = [problem for problem in problems[0] if len(rows) > 1 and all(problem in each for each in problems)]
    for row, own in zip(rows, problems, strict=True):
        names = "  ".join(map(str.ljust, row.names.values(), widths))
        yield TextLine(f"{names}  {_registered(row.result)}".rstrip(), 2)
        for text in (*(problem for problem in own if problem not in shared), *_outcome(row.result)):
            yield TextLine(text, 6)
    for problem in shared:
        yield TextLine(f"Each of these: {problem}", 2)
    for remedy in dict.fromkeys(each.remedy for row in rows for each in row.findings if each.remedy not in said):
        yield TextLine(f"Next: {remedy}", 2)
        said.add(remedy)


def _registered(result: dict[str, Any]) -> str:
    """Only a right MPAN says what was checked: of the others, the findings say it."""
    if not result["registered_llfc"]:
        return f"No LLFC; the facts call for {result['tariff']}" if result["tariff"] else ""
    words = f"{result['registered_llfc']} {result['registered_tariff'] or ''}".rstrip()
    return f"{words}; checked: {tested(result['checked'])}" if result["verdict"] == RIGHT else words


def _outcome(result: dict[str, Any]) -> list[str]:
    sentences = []
    if result["verdict"] == WRONG and result["tariff"] and result["llfc_status"] != "kept":
        correct = " ".join(filter(None, (result["llfc"], result["tariff"])))
        sentences.append(f"It should be {correct}{' (band indicative)' * (result['band_source'] == 'indicative')}.")
    sentences += in_short(result)
    return [" ".join(sentences)] if sentences else []


def _cell(value: object) -> str:
    text = " ".join(str(value or "").split())
    return text if len(text) <= _WIDEST_CELL else f"{text[: _WIDEST_CELL - 3]}..."
