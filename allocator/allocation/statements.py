"""The charging statements in a pack: which one speaks for an MPAN, its options, and its paragraph numbers."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from pathlib import PurePosixPath
from typing import Literal

from pydantic import Field

from allocator.core.errors import suggestion
from allocator.engine.documents import Document, Strict
from allocator.engine.files import PackFiles
from allocator.engine.model import Job
from allocator.engine.pack import Pack
from allocator.engine.vocabulary import Value

OPTION = "statement."


class _StandIn(Strict):
    first: date = Field(alias="from")
    serves: Literal["any_distributor", "own_distributor"] = Field(alias="for")
    nation: str | None = None


class _StatementFile(Strict):
    name: str
    title: str
    distributor: str = Field(pattern=r"^[0-9]{2}$")
    # None listed means every group.
    gsp_groups: tuple[str, ...] = ()
    first: date = Field(alias="from")
    last: date = Field(alias="to")
    stands_in: _StandIn | None = None
    options: dict[str, dict[str, str]]
    notes: dict[str, str] = {}
    paragraphs: dict[str, dict[str, str]] = {}


@dataclass(frozen=True)
class Citation:
    text: str
    # The statement that speaks for the MPAN has no such paragraph that we know of, so another's is cited.
    borrowed: bool = False
    title: str = ""
    paragraph: str = ""


class Statement:
    def __init__(self, document: Document) -> None:
        file = document.validate(_StatementFile)
        if file.last < file.first:
            raise document.fault(("to",), "a statement cannot end before it starts.")
        self._document = document
        self.id = PurePosixPath(document.name.removeprefix("statements/")).with_suffix("").as_posix()
        self.name, self.title, self.distributor = file.name, file.title, file.distributor
        self.gsp_groups, self.first, self.last = file.gsp_groups, file.first, file.last
        self.stands_in, self.options, self.notes = file.stands_in, file.options, file.notes
        self.paragraphs = file.paragraphs

    def in_force(self, distributor: str | None, gsp_group: str | None, on: date) -> bool:
        covered = not self.gsp_groups or gsp_group in self.gsp_groups
        return distributor == self.distributor and covered and self.first <= on <= self.last

    def facts(self, job: Job) -> dict[str, Value]:
        """Its options for one job, as facts."""
        known = [name.removeprefix(OPTION) for name in job.vocabulary if name.startswith(OPTION)]
        facts = {}
        for option, text in self.options.get(job.name, {}).items():
            where = ("options", job.name, option)
            if option not in known:
                raise self._document.fault(where, f"'{option}' is not an option.{suggestion(option, known)}")
            try:
                facts[OPTION + option] = job.vocabulary[OPTION + option].read(text)
            except ValueError as fault:
                raise self._document.fault(where, str(fault)) from None
        return facts

    def may_stand_in(self, distributor: str, on: date) -> bool:
        terms = self.stands_in
        if terms is None or on < terms.first:
            return False
        return terms.serves == "any_distributor" or distributor == self.distributor


class Statements:
    def __init__(self, files: PackFiles) -> None:
        self._files = files
        loaded = (Statement(files.document(name)) for name in files.under("statements"))
        self.all = {statement.id: statement for statement in loaded}

    def find(self, distributor: str, gsp_group: str | None, nation: str | None, on: date) -> Statement | None:
        """The one in force, else the nearest stand-in: by distributor, then by nation, then in time."""
        if in_force := [each for each in self.all.values() if each.in_force(distributor, gsp_group, on)]:
            return max(in_force, key=lambda each: each.first)

        def distance(each: Statement) -> tuple[bool, bool, int]:
            days = max((each.first - on).days, (on - each.last).days, 0)
            return each.distributor != distributor, not (each.stands_in and each.stands_in.nation == nation), days

        stand_ins = (each for each in self.all.values() if each.may_stand_in(distributor, on))
        return min(stand_ins, key=distance, default=None)

    def change_dates(self) -> set[date]:
        """The days on which `find` may give another answer than the day before."""
        days = {day for each in self.all.values() for day in (each.first, date.fromordinal(each.last.toordinal() + 1))}
        return days | {each.stands_in.first for each in self.all.values() if each.stands_in}

    def cite(self, source: str, statement: Statement | None = None) -> str:
        return self.citation(source, statement).text

    def citations(self, sources: Sequence[str], statement: Statement | None) -> list[Citation]:
        """All of one rule's sources, leaving out other statements' paragraphs where this one has its own."""
        own = [each for each in sources if statement and each.partition("#")[0] == statement.id]
        kept = [each for each in sources if not own or each in own or each.partition("#")[0] not in self.all]
        found = {self.citation(each, statement): each.partition("#")[0] in self.all for each in kept}
        renumbered = any(of_statement and not each.borrowed for each, of_statement in found.items())
        return [each for each in found if not (renumbered and each.borrowed)]

    def citation(self, source: str, statement: Statement | None) -> Citation:
        """A rule's source, in the numbering of the statement that speaks for the MPAN where that is known."""
        name, _, paragraph = source.partition("#")
        cited = self.all.get(name)
        if cited and statement and (own := statement.paragraphs.get(name, {}).get(paragraph)):
            cited, paragraph = statement, own
        title = cited.name if cited else self._other_sources.get(name, name)
        borrowed = bool(cited and statement not in (None, cited))
        return Citation(f"{title}, {paragraph}" if paragraph else title, borrowed, title, paragraph)

    @cached_property
    def _other_sources(self) -> dict[str, str]:
        return Pack(self._files).other_sources
