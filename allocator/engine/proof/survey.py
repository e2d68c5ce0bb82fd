"""Every region of one job, under one statement, over one span of dates."""

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date
from itertools import combinations, islice
from typing import Any
from weakref import WeakKeyDictionary

from allocator.engine.conditions import lacking
from allocator.engine.model import Decision, Needs, Rule, SameAs
from allocator.engine.parameters import Parameter
from allocator.engine.proof.regions import Box, Space, TooManyPieces, meet, narrowed, widened, without

# One missing catch-all can open any number of gaps. The rest are reported once these are closed.
MAX_GAPS = 25


@dataclass(frozen=True)
class Setting:
    """A statement: the facts that its options fix, and the days on which it is used."""

    name: str
    facts: Mapping[str, Any]
    first: date
    last: date
    # False where no statement applies, so that no parameter need have a value.
    needs_parameters: bool = True
    # Where it also stands in for others, the day that it came into force. A case on that day is the clearest.
    home: date | None = None


@dataclass(frozen=True)
class Flaw:
    """A box of regions in which a decision goes wrong. `subject` is a parameter or a fact."""

    code: str
    decision: Decision
    box: Box
    rules: tuple[Rule, ...] = ()
    subject: str = ""


@dataclass
class Solved:
    """What the surveys of one decision have found so far, by `Space.problem`."""

    # How many regions each has, when certain facts are fixed.
    regions: dict[Hashable, int] = field(default_factory=dict)
    # Those with no gap or overlap.
    sound: set[Hashable] = field(default_factory=set)
    # Whether the question can fail to arise, and a box in which each rule wins, if it can.
    wins: dict[Hashable, tuple[bool, list[Box | None]]] = field(default_factory=dict)


# Packs and statements share most of their decisions.
_SOLVED: WeakKeyDictionary[Decision, Solved] = WeakKeyDictionary()


def _solved(decision: Decision) -> Solved:
    return _SOLVED.get(decision) or _SOLVED.setdefault(decision, Solved())


class Survey:
    """Gaps and overlaps are sought among all values of the facts, since the engine tries them all for an unknown.

    Whether a rule can win, or a parameter is needed, counts only the values that earlier decisions can give.
    """

    def __init__(self, space: Space, setting: Setting, winners_only: bool = False) -> None:
        self.space, self.setting = space, setting
        self.fixed: Box = {name: frozenset([value]) for name, value in setting.facts.items()}
        self.regions = 0
        self.winners: set[Rule] = set()
        self.flaws: list[Flaw] = []
        self._possible = dict(self.fixed)
        for decision in map(space.program.job.decisions.__getitem__, space.program.order):
            try:
                self.flaws += self._winners(decision)
                if not (decision.collects or winners_only):
                    self.flaws += self._unless_sound(decision)
            except TooManyPieces:
                self.flaws.append(Flaw("too-complex", decision, {}))
                self.winners.update(decision.rules)

    def _unless_sound(self, decision: Decision) -> Iterator[Flaw]:
        whole, sound, solved = self.space.whole(decision, self.fixed), True, _solved(decision)
        problem = self.space.problem(decision, whole)
        if (sized := (problem, *self.fixed)) not in solved.regions:
            solved.regions[sized] = self.space.count(decision, whole, self.fixed)
        self.regions += solved.regions[sized]
        if problem not in solved.sound:
            for flaw in self._gaps_and_overlaps(decision, whole):
                sound = False
                yield flaw
            if sound:
                solved.sound.add(problem)

    def _gaps_and_overlaps(self, decision: Decision, whole: Box) -> Iterator[Flaw]:
        space = self.space
        inside = meet(whole, space.box(decision.applies_when))
        if inside is None:
            return
        covers = [space.box(rule.tests) for rule in decision.rules]
        gaps: list[Box] = []
        while len(gaps) < MAX_GAPS and (gap := next(without(inside, covers + gaps), None)) is not None:
            gaps.append(widened(gap, inside, covers))
            nearest = min(decision.rules, key=lambda rule: self._distance(rule, gaps[-1]))
            yield Flaw("gap", decision, narrowed(gaps[-1], whole), (nearest,))
        dated = [rule for rule in decision.rules if not lacking((*decision.applies_when, *rule.tests), space.on)]
        for pair in combinations(dated, 2):
            for box in islice(space.wins(decision, pair, inside), 1):
                yield Flaw("overlap", decision, narrowed(box, whole), pair)

    def _distance(self, rule: Rule, gap: Box) -> list[float]:
        missed = [(name, values) for name, values in self.space.box(rule.tests).items() if not values & gap[name]]
        return [len(missed), sum(self._apart(name, values, gap[name]) for name, values in missed)]

    def _apart(self, name: str, one: frozenset[Any], other: frozenset[Any]) -> float:
        at = {value: position for position, value in enumerate(self.space.values[name])}
        steps = [abs(at[a] - at[b]) for a in one for b in other if a in at and b in at]
        return min(steps) if steps and self.space.vocabulary[name].ordered else 1.5

    def _winners(self, decision: Decision) -> Iterator[Flaw]:
        space, solved = self.space, _solved(decision)
        whole = space.whole(decision, self._possible)
        if (problem := space.problem(decision, whole)) not in solved.wins:
            gate = space.box(decision.applies_when)
            inside = meet(whole, gate)
            found = [next(space.wins(decision, [rule], inside), None) for rule in decision.rules]
            solved.wins[problem] = next(without(whole, [gate]), None) is not None, found
        closes, boxes = solved.wins[problem]
        outcomes: dict[str, set[Any]] = {name: {None} if closes else set() for name in decision.decides}
        has_hole = self.setting.needs_parameters and any(each.value(space.on) is None for each in decision.parameters)
        for rule, box in zip(decision.rules, boxes, strict=True):
            if box is None:
                continue
            self.winners.add(rule)
            for name in self._lacking(decision, rule) if has_hole else ():
                yield Flaw("hole", decision, narrowed(box, whole), (rule,), name)
            for name, outcome in zip(decision.decides, rule.outcomes, strict=True):
                if isinstance(outcome, SameAs):
                    outcomes[name] |= self._possible.get(outcome.fact, {*space.values[outcome.fact], None})
                    yield from self._strays(decision, rule, name, outcome.fact)
                elif not isinstance(outcome, Needs):
                    outcomes[name].add(outcome)
        for name, values in outcomes.items():
            listable = space.vocabulary[name].type in ("choice", "flag") or values == {None}
            if values and listable and not decision.collects:
                self._possible[name] = frozenset(values)

    def _lacking(self, decision: Decision, rule: Rule) -> list[str]:
        on = self.space.on
        missing = [each.name for each in rule.outcomes if isinstance(each, Parameter) and each.value(on) is None]
        return lacking((*decision.applies_when, *rule.tests), on) + missing

    def _strays(self, decision: Decision, rule: Rule, name: str, source: str) -> Iterator[Flaw]:
        """Where a rule copies a value that the decided fact cannot have, later rules would never expect it."""
        space = self.space
        strays = frozenset(space.vocabulary[source].values) - frozenset(space.vocabulary[name].values)
        if strays := strays & self._possible.get(source, strays):
            whole = space.whole(decision, self._possible)
            inside = meet({**whole, source: strays}, space.box(decision.applies_when))
            for box in islice(space.wins(decision, [rule], inside), 1):
                yield Flaw("stray-value", decision, narrowed(box, whole), (rule,), name)
