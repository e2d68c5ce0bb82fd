"""From an allocation to its published row, the rates that are due and the way that its readings are treated."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from allocator.allocation.allocator import Allocator
from allocator.allocation.capacity import ADJUSTMENTS
from allocator.allocation.findings.raising import Raised
from allocator.allocation.look_ups.sources import known
from allocator.allocation.result import Allocation
from allocator.allocation.statements import Statement
from allocator.allocation.tariff_index import index_of
from allocator.core.days import charging_year_name
from allocator.core.facts.allocation import Decided, Input, LookedUp
from allocator.core.facts.charges import ChargeFact
from allocator.core.facts.meanings import MeaningFact
from allocator.engine.columns import Column, FactTable
from allocator.engine.steps import Facts, Step
from allocator.engine.vocabulary import Undecided
from allocator.pricing.billing.units import unit_rates
from allocator.pricing.model import Choices, Remark, Terms, Units, worst
from allocator.pricing.questions import ChargeRules
from allocator.reference.catalogue import TariffId
from allocator.reference.library import Library
from allocator.reference.model import EhvSite, Rate, Tariff
from allocator.reference.schedule import Schedule
from allocator.reference.store.index import is_draft

_OTHER_COLUMNS = {"fixed": "fixed", "capacity": "capacity", "exceeded_capacity": "exceeded", "reactive": "reactive"}
_STATEMENT_DOUBTS = ("STAND_IN_OPTION", "DEFAULT_IN_DOUBT", "BACKUP_NOT_IN_STATEMENT")
_BACKUP: set[str] = {Decided.RESIDUAL, Input.BACKUP_RECEIVED}
# For each basis: the facts that give the tariff's kind, band and name.
_NAMES = {
    "charged": (Decided.CHARGED_KIND, Decided.CHARGED_BAND, LookedUp.CHARGED_TARIFF),
    "correct": (Decided.KIND, Decided.TARIFF_BAND, LookedUp.TARIFF),
    "registered": (LookedUp.REGISTERED_KIND, LookedUp.REGISTERED_BAND, LookedUp.REGISTERED_TARIFF),
}
_ROWS = {"charged": "_charged", "correct": "_correct", "registered": "_registered_row"}
# All else that a bill reads of an allocation, but for its LLFC and the facts that its row gives.
_BILLED = (
    *("_statement", "_schedule", "_findings", LookedUp.ROW_STATE, LookedUp.NETWORK_ID, LookedUp.EHV_SITES),
    *(Decided.CONFLICTED, Decided.SUPPLY_ENDED, Decided.SUPPLY_MIGRATED, Decided.SUPPLY_DIRECTION, Decided.BILLING),
    *(Decided.GROUP, Decided.EXEMPTION, Decided.CHARGED_TO, Decided.ON_DEFAULT, Decided.CHARGED_BOUNDARY),
    MeaningFact.NOT_IN_SCHEDULE,
    *(counts for _, counts, _ in ADJUSTMENTS),
)


def llfc_fact(choices: Choices, on_default: object) -> str:
    """Which LLFC a bill shows."""
    as_it_stands = choices.basis == "registered" or (choices.basis == "charged" and known(on_default))
    return Decided.REGISTERED_LLFC if as_it_stands else Decided.CORRECT_LLFC


def billed_facts(profiles: FactTable, choices: Choices) -> tuple[dict[str, Column], Column]:
    """The facts in which profiles that are charged alike agree, and the LLFC that each one's bill shows."""
    llfcs = (Decided.REGISTERED_LLFC, Decided.CORRECT_LLFC)

    def shown(on_default: object, *codes: object) -> tuple[object]:
        return (known(codes[llfcs.index(llfc_fact(choices, on_default))]) or None,)

    def bearing(findings: tuple[Raised, ...], state: str, kind: object, name: object) -> tuple[object]:
        decided = state == "ok" and known(kind) and known(name)
        return (tuple(each for each in findings if each.code in _STATEMENT_DOUBTS or not decided),)

    table, (kind, _, name) = FactTable(profiles.columns, profiles.height), _NAMES[choices.basis]
    table.apply(Step("the findings", ("_findings", LookedUp.ROW_STATE, kind, name), ("_findings",), bearing))
    table.apply(Step("the LLFC", (Decided.ON_DEFAULT, *llfcs), ("_llfc",), shown))
    bases = ("registered", "correct") if choices.basis == "registered" else (choices.basis,)
    names = (*_BILLED, *(fact for basis in bases for fact in (_ROWS[basis], *_NAMES[basis])))
    return {fact: table[fact] for fact in names}, table["_llfc"]


def shares_a_row(facts: Facts) -> bool:
    """Whether it may be priced on a row of Annex 2 that lists several MPANs."""
    found: list[Any] = [facts.get(name) for name in _ROWS.values()]
    return any(_shared_row(priced.row) for priced in found if priced)


def _shared_row(row: Tariff | EhvSite | None) -> str | None:
    return row.place if isinstance(row, EhvSite) and len(row.ids) > 1 else None


class Source(NamedTuple):
    name: str
    kind: str
    row: Tariff | EhvSite
    schedule: Schedule
    # Why the rates are only an estimate: a problem's code and its message.
    doubt: tuple[str, str] | None = None


class TermsFinder:
    def __init__(self, allocator: Allocator, rules: ChargeRules, choices: Choices) -> None:
        self._allocator, self._rules, self._choices = allocator, rules, choices
        self._found: dict[tuple[object, ...], Terms | Remark] = {}

    def find(self, allocation: Allocation, on: date) -> Terms | Remark:
        source = _find_source(allocation, self._choices, self._allocator.library)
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
        network, rests_on = allocation.known(LookedUp.NETWORK_ID), _rests_on(allocation, self._choices)
        key = (
            id(source.row),
            source.name,
            source.doubt,
            id(statement),
            on,
            direction,
            *standing.values(),
            network,
            rests_on,
        )
        if key not in self._found:
            terms = self._terms(source, statement, on, standing, direction)
            if isinstance(terms, Terms):
                remarks = [Remark(code, self._rules.effect(code, on), message) for code, message in rests_on]
                unsettled = self._allocator.statements.unsettled(statement, network, self._rules.job.name, on)
                terms = replace(
                    terms,
                    status=worst(terms.status, *(remark.effect for remark in remarks)),
                    remarks=(*terms.remarks, *remarks),
                    unsettled=dict.fromkeys(unsettled, statement.name) if statement else {},
                )
            self._found[key] = terms
        return self._found[key]

    def _terms(
        self, source: Source, statement: Statement | None, on: date, standing: dict[str, object], direction: str | None
    ) -> Terms | Remark:
        row, options = source.row, self._rules.options(statement)
        answer = self._rules.ask("charges-due", on, options, standing)
        due = answer.facts[ChargeFact.DUE]
        if row.unreadable and due != "nothing":
            return _unbilled("RATES_UNREADABLE", f"Its rates cannot be read ({row.place}): {row.unreadable}")
        if isinstance(due, Undecided) and row.rates:
            needs = " and ".join(due.needs)
            return _unbilled("FACT_MISSING", f"What is due depends on {needs}, which the file leaves blank.")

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
            _shared_row(row),
        )


def _rests_on(allocation: Allocation, choices: Choices) -> tuple[tuple[str, str], ...]:
    """The findings that put in doubt which tariff is charged, or to whom."""
    doubts = (each for each in allocation.findings if each.code in _STATEMENT_DOUBTS)
    if choices.basis == "charged":
        return tuple((each.code, each.text) for each in doubts)
    # No default tariff is priced here, and a registered LLFC's tariff does not turn on Back-up evidence.
    passed_over = {Decided.COMBINATION, Decided.ON_DEFAULT} | (_BACKUP if choices.basis == "registered" else set())
    return tuple(
        (each.code, each.text) for each in doubts if passed_over.isdisjoint(test.fact for test in each.rule.tests)
    )


def _rate_remarks(source: Source, rates: dict[str, Rate], units: Units) -> Iterator[tuple[str, str]]:
    edition = source.schedule.edition
    if source.doubt:
        yield source.doubt
    if is_draft(edition):
        yield ("DRAFT_RATES", f"{edition.source} is marked {edition.status}, so its rates may change.")
    blank = [name for name in units.components if name not in rates]
    if 0 < len(blank) < len(units.components):
        message = f"{source.row.place} prints no {' or '.join(blank)} rate, so those units are not charged."
        yield "RATE_BLANK", message


def _find_source(allocation: Allocation, choices: Choices, library: Library) -> Source | Remark:
    basis = choices.basis
    if basis == "registered" and not allocation.known(Decided.REGISTERED_LLFC):
        listed_without_llfc = isinstance(site := allocation.correct, EhvSite) and not site.llfc
        basis = "correct" if listed_without_llfc else basis
    kind_fact, band_fact, name_fact = _NAMES[basis]
    kind, name = allocation.known(kind_fact), allocation.known(name_fact)
    if allocation.known(LookedUp.ROW_STATE) != "ok" or not kind or not name:
        return _undecided(allocation, basis, library)
    tariff = TariffId(kind, allocation.known(band_fact) if library.catalogue.kinds[kind].bands else None)
    if choices.ldno:
        return _ldno(allocation, tariff, basis, library)
    row, schedule = getattr(allocation, basis), allocation.schedule
    if not row and schedule and kind == "ehv" and not schedule.edition.imported:
        # A statement's one row for every EHV site in a direction, as 2010 has for generation. A workbook's is a blank.
        rows = [site for site in schedule.sites if site.direction == allocation.known(Decided.SUPPLY_DIRECTION)]
        row = rows[0] if len(rows) == 1 and not rows[0].ids and not rows[0].llfc else None
    if row and schedule:
        return Source(name, kind, row, schedule)
    if schedule and basis == "registered" and allocation.known(MeaningFact.NOT_IN_SCHEDULE):
        row = index_of(schedule, library.catalogue).tariff(tariff)
        message = (
            f"The schedule lacks the LLFC, so it is priced as {name}, which is how Market Domain Data describes it."
        )
        if row:
            return Source(name, kind, row, schedule, ("LLFC_NOT_IN_SCHEDULE", message))
    if schedule:
        return _not_listed(allocation, name, kind, schedule)
    if kind == "ehv":
        return _no_schedule(allocation, library)
    return _on_other_rates(allocation, name, tariff, choices, library)


def _on_other_rates(
    allocation: Allocation, name: str, tariff: TariffId, choices: Choices, library: Library
) -> Source | Remark:
    """The host's, else those that most of the group's other networks publish."""
    host = _host_schedule(allocation, library)
    if host and (row := index_of(host, library.catalogue).tariff(tariff)):
        if not (choices.host_rates or choices.estimate_rates):
            return _no_schedule(allocation, library, " Or pass --host-rates for an estimate on its host's rates.")
        source = host.edition.source
        message = f"An estimate on the host's rates ({source}), since the network's own schedule is not held."
        return Source(name, tariff.kind, row, host, ("HOST_RATES", message))
    mirrors = library.mirrors(allocation.known(Decided.GROUP) or "", allocation.on)
    rows = {each: row for each in mirrors if (row := index_of(each, library.catalogue).tariff(tariff))}
    figures = {each: _figures(row) for each, row in rows.items() if row.rates and not row.unreadable}
    if not figures:
        return _no_schedule(allocation, library)
    if not choices.estimate_rates:
        advice = " Or pass --estimate-rates for an estimate on the rates of another network in the group."
        return _no_schedule(allocation, library, advice)
    votes = Counter(figures.values())
    best = max(figures, key=lambda each: (not is_draft(each.edition), votes[figures[each]]))
    message = (
        f"An estimate on the rates of {library.distributor_name(best.edition.distributor)} in the same GSP group "
        f"({best.edition.source}), since the network's own schedule is not held."
    )
    differing = " The networks held for that group do not all publish the same rates for it." * (len(votes) > 1)
    return Source(name, tariff.kind, rows[best], best, ("ESTIMATED_RATES", message + differing))


def _figures(row: Tariff) -> frozenset[tuple[str, Decimal]]:
    return frozenset((name, rate.pence) for name, rate in row.rates.items() if rate.pence)


def _unbilled(code: str, message: str) -> Remark:
    return Remark(code, "unbilled", message)


def _undecided(allocation: Allocation, basis: str, library: Library) -> Remark:
    if basis == "registered" and allocation.known(LookedUp.ROW_STATE) == "ok":
        if not allocation.known(Decided.REGISTERED_LLFC):
            return _unbilled("NO_LLFC", "The file gives no registered LLFC to bill on.")
        if allocation.schedule is None and allocation.statement and allocation.known(Decided.GROUP):
            return _no_schedule(allocation, library)
    errors = [finding for finding in allocation.findings if finding.level == "error"] or allocation.findings
    if basis == "registered":
        errors = [finding for finding in errors if finding.code in ("LLFC_UNKNOWN", "LLFC_NOT_IN_SCHEDULE")] or errors
    message = " ".join(finding.text for finding in errors) or "Its tariff cannot be decided."
    return _unbilled(errors[0].code if errors else "UNDECIDED", message)


def _not_listed(allocation: Allocation, name: str, kind: str, schedule: Schedule) -> Remark:
    source = schedule.edition.source
    if kind != "ehv":
        return _unbilled("NO_RATES", f"{source} has no rates for {name}.")
    if (allocation.known(LookedUp.EHV_SITES) or 0) > 1:
        return _unbilled("NO_RATES", f"{source} lists this EHV site more than once. Ask which row applies.")
    return _unbilled("EHV_NOT_LISTED", f"{source} does not list this EHV site. Ask the distributor for its rates.")


def _no_schedule(allocation: Allocation, library: Library, more: str = "", distributor: str | None = None) -> Remark:
    distributor = distributor or allocation.known(LookedUp.NETWORK_ID)
    who = library.distributor_name(distributor) or f"distributor {distributor}"
    group = f" in GSP group {allocation.known(Decided.GROUP)}" if allocation.known(Decided.GROUP) else ""
    lacking = f"No schedule of charges is held for {who}{group} for {charging_year_name(allocation.on)}."
    remedy = library.schedule_remedy(distributor, allocation.on, allocation.known(Decided.GROUP))
    return _unbilled("NO_SCHEDULE", f"{lacking} {remedy}{more}")


def _host_schedule(allocation: Allocation, library: Library) -> Schedule | None:
    group = allocation.known(Decided.GROUP)
    host = library.distributors.host(group)
    return library.schedule(host, group, allocation.on) if host else None


def _ldno(allocation: Allocation, tariff: TariffId, basis: str, library: Library) -> Source | Remark:
    if tariff.kind == "ehv":
        return _unbilled("NO_RATES", "Annex 4 has no tariff for an EHV site. Its host prices it on its own.")
    boundary = allocation.known(Decided.CHARGED_BOUNDARY if basis == "charged" else Input.BOUNDARY)
    if not boundary:
        return _unbilled("FACT_MISSING", "The LDNO tariff depends on boundary, which is blank.")
    held = [schedule for schedule in (_host_schedule(allocation, library), allocation.schedule) if schedule]
    for schedule in held:
        if row := index_of(schedule, library.catalogue).ldno(tariff, boundary):
            return Source(f"LDNO {boundary}: {row.name}", tariff.kind, row, schedule)
    if not held:
        return _no_schedule(allocation, library, distributor=library.distributors.host(allocation.known(Decided.GROUP)))
    name = library.catalogue.name(tariff)
    return _unbilled("NO_RATES", f"{held[0].edition.source} has no LDNO {boundary} tariff for {name}.")
