"""The charging statements in a pack: which one speaks for an MPAN, its options, and its paragraph numbers."""

from collections.abc import Callable, Sequence
from copy import copy
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property, lru_cache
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
# Before an option's name: another distributor's statement stands in, and the statements differ on that option.
UNSETTLED = "unsettled."
# As an option's value or a paragraph's number, it takes back what the statement that this one is like has there.
_NONE = "none"
# By job and option, or by cited statement and paragraph.
_Sections = dict[str, dict[str, str]]


class _StandIn(Strict):
    first: date = Field(alias="from")
    last: date = Field(default=date.max, alias="to")
    serves: Literal["any_distributor", "own_distributor"] = Field(alias="for")
    nation: str | None = None
    # Options that are otherwise from a day on, for years of which no statement is held.
    changes: dict[date, _Sections] = {}


class _StatementFile(Strict):
    name: str
    title: str
    distributor: str = Field(pattern=r"^[0-9]{2}$")
    # None listed means every group.
    gsp_groups: tuple[str, ...] = ()
    first: date = Field(alias="from")
    last: date = Field(alias="to")
    stands_in: _StandIn | None = None
    # Another statement, whose options, notes and paragraph numbers hold unless this file gives its own.
    like: str | None = None
    options: _Sections = {}
    notes: dict[str, str] = {}
    paragraphs: _Sections = {}


@dataclass(frozen=True)
class Citation:
    text: str
    # The statement that speaks for the MPAN has no such paragraph that we know of, so another's is cited.
    borrowed: bool = False
    title: str = ""
    paragraph: str = ""


class Statement:
    def __init__(self, document: Document, named: Callable[[str], "Statement"] | None = None) -> None:
        file = document.validate(_StatementFile)
        if file.last < file.first:
            raise document.fault(("to",), "a statement cannot end before it starts.")
        if not file.like and "options" not in file.model_fields_set:
            raise document.fault(("name",), "a statement needs `options`, or `like` and another statement's id.")
        self._document = document
        self.id = _id_of(document.name)
        self.name, self.title, self.distributor = file.name, file.title, file.distributor
        self.gsp_groups, self.first, self.last = file.gsp_groups, file.first, file.last
        self.stands_in = file.stands_in
        base = named(file.like) if file.like and named else None
        self.options: _Sections = _overlaid(base.options if base else {}, file.options)
        self.paragraphs: _Sections = _overlaid(base.paragraphs if base else {}, file.paragraphs)
        # A note explains a value, so it does not outlive that value.
        restated = {option for options in file.options.values() for option in options}
        inherited = {option: note for option, note in base.notes.items() if option not in restated} if base else {}
        self.notes: dict[str, str] = inherited | file.notes

    @cached_property
    def _changed(self) -> dict[date, "Statement"]:
        changed, options = {}, self.options
        for day, changes in sorted(self.stands_in.changes.items()) if self.stands_in else ():
            changed[day] = later = copy(self)
            later.options = options = _overlaid(options, changes)
        return changed

    def as_on(self, on: date) -> "Statement":
        """With the options that it has as a stand-in on that day."""
        return next((each for day, each in reversed(self._changed.items()) if day <= on), self)

    def days_from(self, on: date) -> int:
        return max((self.first - on).days, (on - self.last).days, 0)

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
        if terms is None or not terms.first <= on <= terms.last:
            return False
        return terms.serves == "any_distributor" or distributor == self.distributor


class Statements:
    def __init__(self, files: PackFiles) -> None:
        self._files = files
        documents = {_id_of(name): files.document(name) for name in files.under("statements")}

        def load(id: str, waiting: tuple[str, ...] = ()) -> Statement:
            def base(like: str) -> Statement:
                if like not in documents:
                    raise documents[id].fault(("like",), f"'{like}' is not a statement.{suggestion(like, documents)}")
                if like in (id, *waiting):
                    raise documents[id].fault(("like",), f"`like` goes round in a circle through '{like}'.")
                return load(like, (id, *waiting))

            return Statement(documents[id], base)

        self.all = {id: load(id) for id in documents}
        self.unsettled = lru_cache(maxsize=4096)(self._unsettled)

    def find(self, distributor: str, gsp_group: str | None, nation: str | None, on: date) -> Statement | None:
        """The one in force, else the nearest stand-in: by distributor, then by nation, then in time."""
        if in_force := [each for each in self.all.values() if each.in_force(distributor, gsp_group, on)]:
            return max(in_force, key=lambda each: each.first)

        def distance(each: Statement) -> tuple[bool, bool, int]:
            abroad = not (each.stands_in and each.stands_in.nation == nation)
            return each.distributor != distributor, each.distributor != distributor and abroad, each.days_from(on)

        stand_ins = (each for each in self.all.values() if each.may_stand_in(distributor, on))
        nearest = min(stand_ins, key=distance, default=None)
        return nearest and nearest.as_on(on)

    def _unsettled(self, statement: Statement | None, distributor: str | None, job: str, on: date) -> frozenset[str]:
        """The options on which the distributors' nearest statements differ, if this one is another distributor's."""
        if statement is None or statement.distributor == distributor:
            return frozenset()
        alike = [each for each in self.all.values() if _structure(each) == _structure(self.all[statement.id])]
        nearest = {each.distributor: each for each in sorted(alike, key=lambda each: -each.days_from(on))}
        stated = [each.options.get(job, {}) for each in nearest.values()]
        options = {option for each in stated for option in each}
        # An option that a statement leaves out reads as no.
        return frozenset(option for option in options if len({each.get(option, "no") for each in stated}) > 1)

    def doubts(self, statement: Statement | None, distributor: str | None, job: Job, on: date) -> dict[str, Value]:
        """Those of the unsettled options that the job's rules ask about, as facts."""
        names = (UNSETTLED + option for option in self.unsettled(statement, distributor, job.name, on))
        return {name: True for name in names if name in job.vocabulary}

    def change_dates(self) -> set[date]:
        """The days on which `find` may give another answer than the day before."""
        terms = [each.stands_in for each in self.all.values() if each.stands_in]
        spans = [(each.first, each.last) for each in self.all.values()] + [(each.first, each.last) for each in terms]
        days = {first for first, _ in spans} | {last + timedelta(days=1) for _, last in spans if last < date.max}
        return days.union(*(each.changes for each in terms))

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
        borrowed = bool(cited and statement and statement.id != cited.id)
        return Citation(f"{title}, {paragraph}" if paragraph else title, borrowed, title, paragraph)

    @cached_property
    def _other_sources(self) -> dict[str, str]:
        return Pack(self._files).other_sources


def _id_of(file: str) -> str:
    return PurePosixPath(file.removeprefix("statements/")).with_suffix("").as_posix()


def _structure(statement: Statement) -> str | None:
    return statement.options.get("allocation", {}).get("structure")


def _overlaid(base: _Sections, own: _Sections) -> _Sections:
    merged = {section: base.get(section, {}) | own.get(section, {}) for section in base | own}
    return {section: {key: text for key, text in each.items() if text != _NONE} for section, each in merged.items()}
