"""A rule pack and reference data, ready to decide. Safe to share between threads."""

from dataclasses import replace
from datetime import date
from functools import cache, cached_property, lru_cache
from typing import Any

from allocator.allocation.findings.codes import FindingCodes
from allocator.allocation.findings.raising import finding_steps
from allocator.allocation.look_ups import Sources, look_ups
from allocator.allocation.look_ups.policy import policy_steps
from allocator.allocation.look_ups.sources import known
from allocator.allocation.policy.table import Policy
from allocator.allocation.result import Allocation, Mode, mode_facts
from allocator.allocation.statements import Statements
from allocator.allocation.yearly import yearly_steps
from allocator.core.facts.allocation import Decided, LookedUp
from allocator.engine.decider import Ruling
from allocator.engine.files import PackFiles
from allocator.engine.pack import Pack
from allocator.engine.program import Program
from allocator.engine.steps import Step, ruling_name
from allocator.engine.vocabulary import Vocabulary
from allocator.portfolio.rows import Row
from allocator.reference.library import Library

TRACE = "_trace"


class Allocator:
    def __init__(self, pack: Pack, library: Library) -> None:
        self.pack, self.library = pack, library
        job = pack.job()
        self.vocabulary = job.vocabulary
        self.statements = Statements(pack.files)
        self.codes = FindingCodes(pack.files)
        self.sources = Sources(job, library, self.statements)
        self.policy = Policy.of_pack(pack)
        self.look_ups = [*look_ups(self.sources), *policy_steps(self.sources, self.policy)]
        reporting = [
            Step("the result", (Decided.BAND, Decided.BAND_SOURCE), ("_band_source",), _band_source),
            Step("the result", (Decided.LLFC_STATUS, LookedUp.OFFER_CANDIDATES), ("_candidates",), _candidates),
            Step("the trace", tuple(map(ruling_name, job.decisions)), (TRACE,), _trace),
        ]
        self.program = Program(
            job, [*self.look_ups, *finding_steps(job, self.codes), *yearly_steps(self.sources), *reporting]
        )

    @cached_property
    def labelled(self) -> Vocabulary:
        """A pack from before there were labels, as old records have, borrows those of the shipped pack."""
        if self.vocabulary[LookedUp.ON].label != LookedUp.ON:
            return self.vocabulary
        shipped = _shipped_vocabulary()
        return dict(self.vocabulary) | {
            name: replace(fact, label=shipped[name].label, labels={**shipped[name].labels, **fact.labels})
            for name, fact in self.vocabulary.items()
            if name in shipped and fact.label == name
        }

    def decide(self, row: Row, on: date, mode: Mode = "check") -> Allocation:
        return Allocation(row, on, mode, self.program.run(row.facts | mode_facts(mode, on)))

    def decide_like(self, decided: Allocation, row: Row) -> Allocation:
        """On the same day, and sooner, a row that differs little from one that `decide` was given."""
        old, new = decided.row.facts, row.facts
        changes = {name: new.get(name) for name in {*old, *new} if old.get(name) != new.get(name)}
        return Allocation(row, decided.on, decided.mode, self.program.run_again(decided.facts, changes))


@cache
def _shipped_vocabulary() -> Vocabulary:
    return Pack.of(PackFiles.shipped()).job().vocabulary


def _band_source(band: Any, source: Any) -> tuple[Any]:
    return (source if known(band) else None,)


def _candidates(status: Any, codes: str | None) -> tuple[str | None]:
    return (codes if status == "ambiguous" else None,)


def _trace(*rulings: Ruling) -> tuple[str]:
    return (" ".join(filter(None, map(_winners, rulings))),)


@lru_cache(maxsize=8192)
def _winners(ruling: Ruling) -> str:
    """Rules that a blank left open between them are joined by a bar."""
    return (" " if ruling.rules and ruling.rules[0].finding else "|").join(rule.id for rule in ruling.rules)
