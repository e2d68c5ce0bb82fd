"""One portfolio row, read without Polars. It gives what the batch reader gives for a file of that row alone."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from allocator.core.cells import Style, as_text, clean, complaint, quoted
from allocator.core.errors import InputError
from allocator.core.facts.allocation import Input, LookedUp
from allocator.core.limits import MAX_COLUMNS
from allocator.core.mpans import parse_mpan
from allocator.engine.vocabulary import Fact, Value, Vocabulary
from allocator.files.tables.headers import Matcher, column_power
from allocator.portfolio import extracts, fields
from allocator.portfolio.site_members import SITE_FACTS, Member, member, site_facts

if TYPE_CHECKING:
    from allocator.portfolio.banding.supplying import Banding


@dataclass(frozen=True)
class Row:
    number: int
    typed: dict[str, str]
    facts: dict[str, Value]
    warnings: tuple[str, ...] = field(default=(), compare=False)
    # The user's own cells that --keep asks for, by header.
    kept: Mapping[str, str | None] = field(default_factory=dict, compare=False)
    # Nobody can tell when it applies, since its date cannot be read.
    undated: bool = field(default=False, compare=False)
    # The other members of its site on the day, if they are known.
    neighbours: tuple[Member, ...] | None = field(default=None, compare=False)
    # For a row of a history: what works out its site's banding figures, and then its site's facts from each day.
    banding: "Banding | None" = field(default=None, compare=False, repr=False)
    rounds: Mapping[date, Mapping[str, Any]] = field(default_factory=dict, compare=False)

    @property
    def key(self) -> int | None:
        """The MPAN core or MSID as a number. None if it is invalid."""
        return None if self.facts[LookedUp.ROW_STATE] == "mpan_invalid" else int(str(self.facts[Input.MPAN]))

    def on_site(self, neighbours: tuple[Member, ...], on: date) -> "Row":
        """With the totals that its site has on the day, given the site's other members."""
        facts: dict[str, Any] = {name: value for name, value in self.facts.items() if name not in SITE_FACTS}
        supplied = facts.get(Input.EFFECTIVE_FROM, on) <= on <= facts.get(Input.EFFECTIVE_TO, on)
        if supplied and not self.undated and (own := member(facts)):
            facts |= site_facts((own, *neighbours))
        return replace(self, facts=facts, neighbours=neighbours)


# A key, the fact that it stands for, its label in a message, and how its numbers are written.
_Column = tuple[str, Fact, str, Style]


@lru_cache(maxsize=256)
def _layout(vocabulary: tuple[Fact, ...], keys: tuple[str, ...]) -> tuple[list[_Column], tuple[str, ...]]:
    facts = fields.input_facts({fact.name: fact for fact in vocabulary})
    matcher = Matcher({name: fact.headers for name, fact in facts.items()}, expected=extracts.is_expected)
    matched = matcher.match(keys, "The row")
    columns = []
    for name, fact in facts.items():
        if name in matched.positions:
            key = keys[matched.positions[name]]
            power = column_power(name, key, matched.units.get(name), "The row")
            columns.append((key, fact, fields.label(name, key.strip()), Style(power=power)))
    unnamed = (key for key in keys if not (matcher.name_of(key) or matcher.expects(key)))
    unknown = (key for key in unnamed if not matcher.resembles(key, matched.positions))
    unread = (f"{quoted(key)} is not a portfolio column, and was not read." for key in unknown)
    return columns, (*matched.warnings, *unread)


def columns_named(keys: Iterable[str], vocabulary: Vocabulary) -> dict[str, str]:
    """The portfolio column that each key is read as. A key that is not read is left out."""
    return {key: fact.name for key, fact, *_ in _layout(tuple(vocabulary.values()), tuple(keys))[0]}


def read_row(cells: Mapping[str, object], vocabulary: Vocabulary, on: date, row: int = 1) -> Row:
    """Raises InputError only for the keys: two that stand for one column, or one in a unit that will not convert."""
    if len(cells) > MAX_COLUMNS:
        raise InputError(f"Row {row} has {len(cells):,} columns, and the limit is {MAX_COLUMNS:,}.")
    columns, warnings = _layout(tuple(vocabulary.values()), tuple(cells))
    typed: dict[str, str] = {}
    facts: dict[str, Value] = {}
    unreadable: dict[str, str] = {}
    implied: dict[str, str] = {}
    for key, fact, label, style in columns:
        name, text = fact.name, as_text(cells[key])
        if text is None:
            continue
        typed[name] = text
        try:
            if name != Input.MPAN:
                value = fields.read_cell(fact, text, style)
            elif (value := clean(text)) is not None:
                mpan = parse_mpan(value)
                value, implied = mpan.core, {Input.DISTRIBUTOR: mpan.distributor, **mpan.top_line}
        except ValueError as reason:
            unreadable[name] = f"{label} {complaint(text, reason)}"
        else:
            if value is not None:
                facts[name] = value
    mpan_fault = _identify(typed, facts, unreadable)
    has_ids = Input.DUOS_TARIFF_ID in vocabulary
    stale = {name for name in unreadable if has_ids and extracts.is_stale(name, facts)}
    conflicts = _complete(typed, facts, set(unreadable), implied, has_ids)
    unreadable = {name: reason for name, reason in unreadable.items() if name not in stale}
    starts = facts.get(Input.EFFECTIVE_FROM)
    future = isinstance(starts, date) and starts > on
    reasons = (mpan_fault, unreadable, conflicts, future)
    states = (state for state, found in zip(fields.STATES[1:], reasons, strict=True) if found)
    facts[LookedUp.ROW_STATE] = next(states, "ok")
    if clauses := [*mpan_fault, *unreadable.values(), *conflicts]:
        facts[LookedUp.ROW_PROBLEM] = fields.ROW_LABEL.format(row) + " ".join(clauses)
    return Row(row, typed, facts, warnings, undated=Input.EFFECTIVE_FROM in unreadable).on_site((), on)


def _identify(typed: dict[str, str], facts: dict[str, Value], unreadable: dict[str, str]) -> list[str]:
    """Settle `mpan`, which an MSID can stand in for. Returns what is wrong with it."""
    if Input.MPAN in facts:
        return []
    # Our own results give a CVA site's MSID in the mpan column.
    if Input.MSID in facts and (Input.MPAN not in unreadable or typed[Input.MPAN] == facts[Input.MSID]):
        unreadable.pop(Input.MPAN, None)
        facts[Input.MPAN] = facts[Input.MSID]
        return []
    if (given := typed.get(Input.MPAN, typed.get(Input.MSID))) is not None:
        facts[Input.MPAN] = given
    return [unreadable.pop(Input.MPAN, fields.NO_MPAN)]


def _complete(
    typed: dict[str, str], facts: dict[str, Value], unreadable: set[str], implied: Mapping[str, str], has_ids: bool
) -> list[str]:
    """Fill a row's blanks from its other cells and from what its MPAN gives, `implied`. Returns the disagreements.

    With `has_ids`, the pack tells an LLFC from a DUoS Tariff ID, and so sets a migrated row's older columns aside.
    """
    conflicts = []

    def fill(name: str, value: str | None, source: str = "the MPAN") -> None:
        if value in (None, extracts.NO_SSC) or name in unreadable:
            return
        if name not in facts:
            facts[name] = str(value)
            typed.pop(name, None)
        elif facts[name] != value and not (has_ids and extracts.is_stale(name, facts)):
            conflicts.append(fields.disagreement(name, source).format(facts[name], value))

    fill(Input.DISTRIBUTOR, implied.get(Input.DISTRIBUTOR))
    fill(Input.SSC, extracts.ssc_in_mtc(typed.get(Input.MTC)), fields.MTC_COLUMN)
    for name in (Input.PROFILE_CLASS, Input.SSC):
        fill(name, implied.get(name))
    if f"0{facts.get(Input.MTC)}" == facts.get(Input.SSC):
        del facts[Input.MTC], typed[Input.MTC]
    fill(Input.MTC, implied.get(Input.MTC))
    is_id = has_ids and extracts.top_line_gives_id(Input.SSC in implied, facts)
    fill(Input.DUOS_TARIFF_ID if is_id else Input.LLFC, implied.get(Input.LLFC))
    return conflicts
