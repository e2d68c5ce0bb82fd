"""A rule pack and reference data, ready to decide. Safe to share between threads."""

from datetime import date
from typing import Any

from allocator.allocation.findings import finding_steps
from allocator.allocation.look_ups import Sources, look_ups
from allocator.allocation.look_ups.sources import known
from allocator.allocation.result import Allocation, Mode, mode_facts
from allocator.allocation.statements import Statements
from allocator.allocation.worth import worth_steps
from allocator.engine.decider import Ruling
from allocator.engine.pack import Pack
from allocator.engine.program import Program
from allocator.engine.steps import Step, ruling_name
from allocator.inputs.rows import Row
from allocator.reference.library import Library

TRACE = "_trace"


class Allocator:
    def __init__(self, pack: Pack, library: Library) -> None:
        self.pack, self.library = pack, library
        job = pack.job()
        self.vocabulary = job.vocabulary
        self.statements = Statements(pack.files)
        self.sources = Sources(job, library, self.statements)
        reporting = [
            Step("the result", ("band", "band_source"), ("_band_source",), _band_source),
            Step("the result", ("llfc_status", "offer.candidates"), ("_candidates",), _candidates),
            Step("the trace", tuple(map(ruling_name, job.decisions)), (TRACE,), _trace),
        ]
        self.program = Program(
            job, [*look_ups(self.sources), *finding_steps(job), *worth_steps(self.sources), *reporting]
        )

    def decide(self, row: Row, on: date, mode: Mode = "check") -> Allocation:
        return Allocation(row, on, mode, self.program.run(row.facts | mode_facts(mode, on)))


def _band_source(band: Any, source: Any) -> tuple[Any]:
    return (source if known(band) else None,)


def _candidates(status: Any, codes: str | None) -> tuple[str | None]:
    return (codes if status == "ambiguous" else None,)


def _trace(*rulings: Ruling) -> tuple[str]:
    """The ids of the rules that won. Those that a blank left open between them are joined by a bar."""
    open_ended = (" " if ruling.rules[0].finding else "|" for ruling in rulings if ruling.rules)
    won = (ruling for ruling in rulings if ruling.rules)
    return (" ".join(mark.join(rule.id for rule in each.rules) for mark, each in zip(open_ended, won, strict=True)),)
