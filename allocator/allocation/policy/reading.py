"""A policy as its distributor writes it. What is wrong with the table itself stops the job."""

from functools import partial
from pathlib import Path

import polars as pl

from allocator.allocation.policy.conditions import read_condition
from allocator.allocation.policy.table import Policy, PolicyRow
from allocator.core.cells import Style, quoted
from allocator.core.errors import InputError, suggestion
from allocator.core.facts.allocation import Input
from allocator.core.facts.policy import PolicyFact
from allocator.core.words import counted
from allocator.engine.pack import Pack
from allocator.files.options import ReadOptions
from allocator.files.tables.headers import squash
from allocator.files.tables.kinds import InputColumn, TableKind
from allocator.portfolio.fields import input_facts, read_cell
from allocator.reference.catalogue import Catalogue, TariffId, read_catalogue

TARIFF = "tariff"
# Columns that are for the reader. Any other must be a condition, since one that was passed over would match everything.
REMARKS = ("candidates", "description", "mpans", "exceptions", "note", "notes", "comment", "comments")
NOT_CONDITIONS = (Input.MPAN, Input.MSID, Input.DUOS_TARIFF_ID, Input.EFFECTIVE_FROM, Input.EFFECTIVE_TO)
MAX_ROWS = 20_000
_OVERLAPS_NAMED = 5


def policy_kind(pack: Pack) -> TableKind:
    vocabulary = pack.job().vocabulary
    if PolicyFact.LLFC not in vocabulary:
        raise InputError(
            "This rule pack has no rules for an LLFC policy. Use the shipped pack or a new copy of it, "
            "or go without: leave out --llfc-policy, and remove a kept policy with `duos policy forget`."
        )
    facts = input_facts(vocabulary)
    columns = {
        name: InputColumn(fact.headers, partial(read_condition, fact), numeric=fact.type == "number")
        for name, fact in facts.items()
    }
    for name in (Input.DISTRIBUTOR, Input.LLFC):
        columns[name] = InputColumn(facts[name].headers, partial(read_cell, facts[name]), True, name == Input.LLFC)
    columns[TARIFF] = InputColumn(("tariff name",), partial(_tariff, read_catalogue(pack.files)), required=True)
    return TableKind("An LLFC policy", columns, identifiers=(TARIFF,), other_units=True)


def read_policy(source: Path | pl.DataFrame, pack: Pack) -> Policy:
    """A row with no LLFC is one that has not been chosen, and is left out."""
    kind, vocabulary = policy_kind(pack), pack.job().vocabulary
    _check_columns(kind, source)
    table, cells = kind.read(source, ReadOptions())
    rows = []
    for number, row in cells.items():
        distributor, tariff, llfc = (row.pop(name) for name in (Input.DISTRIBUTOR, TARIFF, Input.LLFC))
        if llfc:
            rows.append(PolicyRow(number, distributor, tariff, llfc, {name: c for name, c in row.items() if c}))
    policy = Policy(table.name, tuple(rows), vocabulary)
    _refuse_overlaps(policy)
    return policy


def _check_columns(kind: TableKind, source: Path | pl.DataFrame) -> None:
    table = kind.open(source)
    if table.estimated_rows > MAX_ROWS:
        raise InputError(f"{table.name} is too long for an LLFC policy, which has at most {MAX_ROWS:,} rows.")
    for name in NOT_CONDITIONS:
        if name in table.headers:
            raise InputError(f"{table.name}: {quoted(table.headers[name])} cannot be a condition of an LLFC policy.")
    for header in table.unmatched:
        if squash(header) not in ("", *REMARKS):
            raise InputError(
                f"{table.name}: {quoted(header)} is not a portfolio column, so it cannot be a condition."
                f"{suggestion(header, kind.columns)} Head a column of remarks 'note'."
            )


def _tariff(catalogue: Catalogue, text: str, _: Style) -> TariffId:
    if (tariff := catalogue.identify(text)) is None:
        advice = suggestion(text, [catalogue.name(each) for each in catalogue.tariffs]).rstrip("?")
        raise ValueError(f"is not a tariff, named with its band as the schedule prints it.{advice}".rstrip("."))
    if catalogue.kinds[tariff.kind].units == "site":
        raise ValueError("has an LLFC for each site, which the schedule gives")
    return tariff


def _refuse_overlaps(policy: Policy) -> None:
    if not (pairs := list(policy.overlaps())):
        return
    named = [f"row {a.number} ({a.llfc}) and row {b.number} ({b.llfc})" for a, b in pairs[:_OVERLAPS_NAMED]]
    more = f"; and {counted(len(pairs) - len(named), 'more pair')}" if pairs[_OVERLAPS_NAMED:] else ""
    raise InputError(
        f"{policy.name} has rows that overlap, so that one MPAN could be given two codes: {'; '.join(named)}{more}. "
        "Add a condition that tells them apart, or make one row a narrower case of the other."
    )
