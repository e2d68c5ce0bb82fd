"""From an allocation to its published row, the rates that are due and the way that its readings are treated."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from allocator.allocation.allocator import Allocator
from allocator.allocation.result import Allocation
from allocator.allocation.statements import Statement
from allocator.allocation.tariff_index import index_of
from allocator.core.days import charging_year_name
from allocator.core.facts.allocation import Decided, Input, LookedUp
from allocator.core.facts.charges import ChargeFact
from allocator.engine.steps import Facts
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
# For each basis: the facts that give the kind and band, and the result column that names the tariff.
_NAMES = {
    "charged": (Decided.CHARGED_KIND, Decided.CHARGED_BAND, LookedUp.CHARGED_TARIFF),
    "correct": (Decided.KIND, Decided.TARIFF_BAND, LookedUp.TARIFF),
    "registered": (LookedUp.REGISTERED_KIND, LookedUp.REGISTERED_BAND, "registered_tariff"),
}


class Source(NamedTuple):
    name: str
    kind: str
    row: Tariff | EhvSite
    schedule: Schedule
    # The rates are the host's, standing in for an embedded network's own.
    borrowed: bool = False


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


def _find_source(allocation: Allocation, choices: Choices, library: Library) -> Source | Remark:
    basis = choices.basis
    listed_without_llfc = isinstance(site := allocation.correct, EhvSite) and not site.llfc
    if basis == "registered" and listed_without_llfc and not allocation.known(Decided.REGISTERED_LLFC):
        basis = "correct"
    kind_fact, band_fact, column = _NAMES[basis]
    kind, name = allocation.known(kind_fact), allocation.result[column]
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
    if schedule:
        return _not_listed(allocation, name, kind, schedule)
    host = _host_schedule(allocation, library) if kind != "ehv" else None
    row = host and index_of(host, library.catalogue).tariff(tariff)
    if host and row and choices.host_rates:
        return Source(name, kind, row, host, borrowed=True)
    advice = " Or pass --host-rates for an estimate on its host's rates." if row else ""
    return _no_schedule(allocation, library, advice)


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
        errors = [finding for finding in errors if finding.code == "LLFC_UNKNOWN"] or errors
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
    return _unbilled("NO_SCHEDULE", f"{lacking} Import its workbook with 'duos import'.{more}")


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
