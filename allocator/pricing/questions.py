"""Puts questions to the decisions in rules/charges."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import Any, NamedTuple

from allocator.allocation.statements import Statement
from allocator.core.errors import PackError
from allocator.core.facts.charges import ChargeFact
from allocator.core.money import EXACT, exact
from allocator.engine.decider import Decider
from allocator.engine.model import Rule
from allocator.engine.pack import Pack
from allocator.engine.steps import Facts, Step, decision_steps, ruling_name, vocabulary_steps
from allocator.engine.vocabulary import Undecided
from allocator.pricing.metering.layout import LARGEST_READING, RATIO_PLACES
from allocator.pricing.model import BillingProblem, Method, Options, Span


class ChargeRuling(NamedTuple):
    facts: Mapping[str, Any]
    rule: Rule | None


class ChargeRules:
    def __init__(self, pack: Pack) -> None:
        self.job = pack.job("charges")
        self._steps: dict[str, list[Step]] = {}
        self._answers = lru_cache(maxsize=16_384)(self._answer)
        self._options: dict[str, Options] = {}
        self._deciding = {fact: name for name, decision in self.job.decisions.items() for fact in decision.decides}
        self.changes = {entry.start for parameter in self.job.parameters.values() for entry in parameter.values}

    def options(self, statement: Statement | None) -> Options:
        if statement is None:
            return ()
        if statement.id not in self._options:
            self._options[statement.id] = tuple(statement.facts(self.job).items())
        return self._options[statement.id]

    def ask(
        self, decision: str, on: date, options: Options = (), facts: Mapping[str, object] | None = None
    ) -> ChargeRuling:
        return self._answers(decision, on, (*options, *(facts or {}).items()))

    def need(self, fact: str, on: date, options: Options = (), facts: Mapping[str, object] | None = None) -> Any:
        """A fact that the pack must be able to decide."""
        decision = self._deciding.get(fact)
        value = self.ask(decision, on, options, facts).facts[fact] if decision else None
        if value is None or isinstance(value, Undecided):
            lacking = f": it needs {', '.join(value.needs)}" if value else ""
            raise PackError(f"The rules in charges/ do not decide {fact} on {on}{lacking}.")
        return value

    def effect(self, code: str, on: date, harmless: bool = False) -> str:
        """What a problem makes of the bill."""
        facts: Facts = {ChargeFact.PROBLEM: code, ChargeFact.PROBLEM_HARMLESS: harmless}
        return str(self.need(ChargeFact.PROBLEM_EFFECT, on, (), facts))

    def fault(self, span: Span, code: str, fault: str, message: str) -> BillingProblem:
        effect = self.need(ChargeFact.FAULT_EFFECT, span.first, (), {ChargeFact.FAULT: fault})
        return span.problem(code, effect, message)

    def problem(self, span: Span, code: str, message: str, harmless: bool = False) -> BillingProblem:
        return span.problem(code, self.effect(code, span.first, harmless), message)

    def number(self, name: str, on: date) -> Decimal:
        value = self.job.parameters[name].exact(on) if name in self.job.parameters else None
        if value is None:
            raise PackError(f"charges/parameters.yaml has no value of {name} for {on}.")
        return value

    def most_kwh_a_day(self, span: Span) -> float:
        """A total above this is absurd."""
        return span.terms.method.reading_limit * float(self.number("total_limit_half_hours", span.first))

    def method(self, on: date, options: Options, tariff: Mapping[str, object]) -> Method:
        assumed = exact(self.need(ChargeFact.ASSUMED_POWER_FACTOR, on, options)) or Decimal(0)
        return Method(
            _ratio(self.number("threshold_power_factor", on), self.number("threshold_places", on)),
            _ratio(assumed, self.number("estimate_places", on)),
            assumed,
            self.need(ChargeFact.REACTIVE_ZERO_BOTH_WAYS, on, options),
            min(int(self.need(ChargeFact.READING_LIMIT, on, options, tariff)), LARGEST_READING),
            self.need(ChargeFact.EXCEEDED_SPAN, on, options) == "month",
        )

    def _answer(self, decision: str, on: date, given: Options) -> ChargeRuling:
        if decision not in self.job.decisions:
            raise PackError(f"The rule pack has no charges/decisions/{decision}.yaml.")
        if decision not in self._steps:
            decider = Decider(self.job.decisions[decision], self.job.vocabulary)
            self._steps[decision] = [*vocabulary_steps(self.job), *decision_steps(decider)]
        facts = {**dict(given), ChargeFact.ON: on}
        for step in self._steps[decision]:
            step.apply(facts)
        ruling: Any = facts[ruling_name(decision)]
        return ChargeRuling(facts, next(iter(ruling.rules), None))


@lru_cache(maxsize=64)
def _ratio(power_factor: Decimal, places: Decimal) -> int:
    """kVArh for each kWh at a power factor, scaled for metering."""
    if not Decimal("0.71") <= power_factor <= 1 or places not in range(RATIO_PLACES + 1):
        raise PackError(
            f"A power factor is from 0.71 to 1, and its root has up to {RATIO_PLACES} places. "
            f"The pack gives {power_factor} and {places}."
        )
    root = EXACT.sqrt(EXACT.subtract(EXACT.power(power_factor, -2), 1))
    return int(EXACT.scaleb(EXACT.quantize(root, EXACT.scaleb(1, -places)), RATIO_PLACES))
