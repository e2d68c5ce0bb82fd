"""From an allocation to the rates that are due and the way that its readings are treated."""

from collections.abc import Iterator
from datetime import date

from allocator.allocation.allocator import Allocator
from allocator.allocation.result import Allocation
from allocator.allocation.statements import Statement
from allocator.core.facts.allocation import Decided, Input
from allocator.core.facts.charges import ChargeFact
from allocator.engine.steps import Facts
from allocator.engine.vocabulary import Undecided
from allocator.pricing.billing.rate_sources import Source, find_source
from allocator.pricing.billing.uncharged import Uncharged, uncharged
from allocator.pricing.billing.units import unit_rates
from allocator.pricing.model import Choices, Remark, Terms, Units, worst
from allocator.pricing.questions import ChargeRules
from allocator.reference.model import EhvSite, Rate
from allocator.reference.store.index import is_draft

_OTHER_COLUMNS = {"fixed": "fixed", "capacity": "capacity", "exceeded_capacity": "exceeded", "reactive": "reactive"}


class TermsFinder:
    def __init__(self, allocator: Allocator, rules: ChargeRules, choices: Choices) -> None:
        self._allocator, self._rules, self._choices = allocator, rules, choices
        self._found: dict[tuple[object, ...], Terms | Remark] = {}

    def uncharged(self, allocation: Allocation, on: date) -> Uncharged | None:
        return uncharged(self._allocator, self._rules, allocation, on)

    def find(self, allocation: Allocation, on: date) -> Terms | Remark:
        source = find_source(allocation, self._choices, self._allocator.library)
        if isinstance(source, Remark):
            return source
        mec, exempt = allocation.known(Input.MEC_KVA), allocation.known(Input.EXEMPT_MEC_KVA)
        standing: Facts = {
            ChargeFact.EXEMPTION: allocation.facts.get(Decided.EXEMPTION),
            ChargeFact.CHARGED_TO: allocation.facts.get(Decided.CHARGED_TO),
            ChargeFact.ABOVE_EXEMPT_CAPACITY: exempt is not None
            and (Undecided((Input.MEC_KVA,)) if mec is None else mec > exempt),
        }
        # A default tariff is charged on whatever the MPAN measures.
        on_default = self._choices.basis == "charged" and allocation.known(Decided.ON_DEFAULT)
        direction = allocation.known(Decided.SUPPLY_DIRECTION) if on_default else None
        statement = allocation.statement
        key = id(source.row), source.name, source.borrowed, id(statement), on, direction, *standing.values()
        if key not in self._found:
            self._found[key] = self._terms(source, statement, on, standing, direction)
        return self._found[key]

    def _terms(
        self, source: Source, statement: Statement | None, on: date, standing: dict[str, object], direction: str | None
    ) -> Terms | Remark:
        row, options = source.row, self._rules.options(statement)
        answer = self._rules.ask("charges-due", on, options, standing)
        due = answer.facts[ChargeFact.DUE]
        if row.unreadable and due != "nothing":
            return Remark("RATES_UNREADABLE", "unbilled", f"Its rates cannot be read ({row.place}): {row.unreadable}")
        if isinstance(due, Undecided) and row.rates:
            needs = " and ".join(due.needs)
            return Remark("FACT_MISSING", "unbilled", f"What is due depends on {needs}, which the file leaves blank.")

        kind = self._allocator.library.catalogue.kinds[source.kind]
        units, rates = unit_rates(kind.units, row.rates, source.schedule)
        if due != "units":
            rates |= {name: row.rates[column] for name, column in _OTHER_COLUMNS.items() if column in row.rates}
        if due in ("nothing", "added_capacity"):
            rates = {name: rate for name, rate in rates.items() if due != "nothing" and "capacity" in name}

        said = _rate_remarks(source, rates, units)
        remarks = [Remark(code, self._rules.effect(code, on), message) for code, message in said]
        if answer.rule and (answer.facts[ChargeFact.DUE_IN_DOUBT] is True or due != "all") and row.rates:
            cited = self._allocator.statements.cite(answer.rule.sources[0], statement)
            effect = "estimate" if answer.facts[ChargeFact.DUE_IN_DOUBT] is True else "note"
            remarks.append(Remark("CHARGES_LIMITED", effect, f"{answer.rule.says} ({cited})"))
        elif not rates:
            message = f"{source.schedule.edition.source} prints no charge for it."
            remarks.append(Remark("NO_CHARGES", self._rules.effect("NO_CHARGES", on), message))
        direction = row.direction if isinstance(row, EhvSite) else direction or kind.implies.get("direction")
        tariff: Facts = {
            ChargeFact.TARIFF_VOLTAGE: kind.implies.get("voltage"),
            ChargeFact.TARIFF_UNMETERED: "unmetered" in kind.implies,
        }
        return Terms(
            source.name,
            rates,
            units,
            direction == "export",
            self._rules.method(on, options, tariff),
            options,
            source.schedule,
            worst(*(remark.effect for remark in remarks)),
            tuple(remarks),
            due == "added_capacity",
            row.place if isinstance(row, EhvSite) and len(row.ids) > 1 else None,
        )


def _rate_remarks(source: Source, rates: dict[str, Rate], units: Units) -> Iterator[tuple[str, str]]:
    edition = source.schedule.edition
    if source.borrowed:
        message = f"An estimate on the host's rates ({edition.source}), since the network's own schedule is not held."
        yield "HOST_RATES", message
    if is_draft(edition):
        yield ("DRAFT_RATES", f"{edition.source} is marked {edition.status}, so its rates may change.")
    blank = [name for name in units.components if name not in rates]
    if 0 < len(blank) < len(units.components):
        message = f"{source.row.place} prints no {' or '.join(blank)} rate, so those units are not charged."
        yield "RATE_BLANK", message
