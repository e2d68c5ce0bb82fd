"""The facts behind an allocation, and where each came from."""

from allocator.allocation.allocator import Allocator
from allocator.allocation.explanation.model import Assumption, UsedFact
from allocator.allocation.look_ups.gaps import ASSUMED
from allocator.allocation.result import Allocation
from allocator.core.facts.allocation import LookedUp
from allocator.core.facts.banding import HISTORY_FACTS, Banded
from allocator.engine.parameters import OWN_SOURCE
from allocator.engine.steps import ruling_name
from allocator.engine.vocabulary import Fact, Vocabulary, show
from allocator.engine.words import stated

# Looked-up facts that only carry the machinery, or that the findings put into words.
_UNLISTED = (
    *("row.", LookedUp.ON, LookedUp.CHECKING, "missing.", "assumed.", "implied.", "same_"),
    *(LookedUp.TARIFF, LookedUp.CHARGED_TARIFF, "found.", "checked."),
)
_SUPPLY = "supply."


def facts_used(allocator: Allocator, allocation: Allocation, source: str) -> tuple[UsedFact, ...]:
    vocabulary = allocator.labelled
    origin = f"assumed from LLFC {allocation.result['registered_llfc']}, and so not checked"
    filled = _from_llfc(vocabulary, allocation)
    assumed = (_used(name, fact, allocation.known(fact.name), origin) for name, fact in filled)
    return (*_given(vocabulary, allocation, source), *assumed, *_looked_up(allocator, allocation))


def assumptions(allocator: Allocator, allocation: Allocation) -> tuple[Assumption, ...]:
    """The blanks that were filled from the registered LLFC, then those filled by a rule with nothing to go by."""
    if allocation.known(LookedUp.TARIFF_KIND) is None:
        return ()
    vocabulary = allocator.labelled

    def words(name: str, fact: Fact) -> str:
        return stated(vocabulary.get(name, fact), allocation.known(fact.name), briefly=True)

    found = {name: Assumption(name, words(name, fact), True) for name, fact in _from_llfc(vocabulary, allocation)}
    for decision in allocator.program.job.decisions.values():
        rules, decided = allocation.facts[ruling_name(decision.name)].rules, (*decision.decides, "")[0]
        name = decided.removeprefix(_SUPPLY)
        by_convention = len(rules) == 1 and rules[0].sources == (OWN_SOURCE,) and allocation.known(decided) is not None
        if by_convention and ASSUMED + name in decision.decides and name not in allocation.row.facts:
            found.setdefault(name, Assumption(name, words(name, vocabulary[decided]), False))
    return tuple(found.values())


def assumed_names(allocation: Allocation) -> list[str]:
    flags = (name for name, value in allocation.facts.items() if name.startswith(ASSUMED) and value is True)
    return [name.removeprefix(ASSUMED) for name in flags]


def _from_llfc(vocabulary: Vocabulary, allocation: Allocation) -> list[tuple[str, Fact]]:
    """Each one's name, and the decided fact that holds its value."""
    names = assumed_names(allocation)
    return [(name, fact) for name in names if (fact := vocabulary.get(_SUPPLY + name) or vocabulary.get(name))]


def _used(name: str, fact: Fact, value: object, origin: str, typed: str | None = None) -> UsedFact:
    return UsedFact(name, fact.show(value), origin, typed, fact.label, fact.in_words(value))


def _given(vocabulary: Vocabulary, allocation: Allocation, source: str) -> list[UsedFact]:
    row, used = allocation.row, []
    for name, fact in vocabulary.items():
        typed = row.typed.get(name)
        if name in row.facts and fact.origin == "input":
            value = row.facts[name]
            derived = "the MPAN's previous row" if name.startswith("previous_") else "the MPAN itself"
            origin = derived if typed is None else source
            used.append(_used(name, fact, value, origin, None if typed in (None, show(value)) else typed))
        elif typed and typed.strip() and row.facts[LookedUp.ROW_STATE] != "ok":
            used.append(UsedFact(name, "not read", source, typed, fact.label, "not read"))
    return used


def _looked_up(allocator: Allocator, allocation: Allocation) -> list[UsedFact]:
    program, facts = allocator.program, allocation.facts
    rules = (rule for ruling in program.rulings(facts).values() for rule in ruling.rules)
    tested = {LookedUp.NETWORK_NAME, LookedUp.REGISTERED_TARIFF, *(test.fact for rule in rules for test in rule.tests)}
    of_history = [name for name in HISTORY_FACTS if name in facts]
    tested.update(of_history if allocation.known(Banded.HISTORY_FROM) else ())
    supplier = {name: step.name for step in program.steps for name in step.writes}
    origins = {name: "the site's rows" for name in tested if name.startswith("site.")} | supplier
    origins |= dict.fromkeys(of_history, "the site's history")
    return [
        _used(name, fact, facts[name], origins.get(name, "the command"))
        for name, fact in allocator.labelled.items()
        if name in tested and fact.origin == "looked_up" and not name.startswith(_UNLISTED)
        if allocation.known(name) is not None and (name in supplier or facts[name])
    ]
