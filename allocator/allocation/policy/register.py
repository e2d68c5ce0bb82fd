"""What a register of existing MPANs shows of the codes that its distributor gives."""

from collections import Counter, defaultdict
from datetime import date
from typing import NamedTuple

import polars as pl

from allocator.allocation.allocator import Allocator
from allocator.allocation.batch.deciding import DecidedBatch, decide_batch
from allocator.allocation.look_ups.settled import OWN_HINTS, settled_names, settled_step
from allocator.allocation.policy.patterns import Alike
from allocator.allocation.tariff_index import EHV
from allocator.core.facts.allocation import Decided, Input, LookedUp
from allocator.portfolio.fields import input_facts
from allocator.portfolio.portfolio import Portfolio
from allocator.reference.catalogue import TariffId

_SETTLED = "_register_settled"
# These follow from an MPAN's past, which a new connection does not have.
_NOT_TELLING = (Input.GSP_GROUP, Input.ENERGISED, Input.PREVIOUS_MEASUREMENT_CLASS)
_READ = (
    *(LookedUp.NETWORK_ID, Decided.GROUP, Decided.KIND, Decided.TARIFF_BAND, Decided.REGISTERED_LLFC),
    *(Decided.LLFC_STATUS, LookedUp.REGISTERED_STATE, OWN_HINTS, _SETTLED),
)


class Place(NamedTuple):
    """One tariff of one schedule."""

    distributor: str
    group: str
    tariff: TariffId


class Register:
    """Only an MPAN on a right, open code shows what a new one would be given."""

    def __init__(self, allocator: Allocator, portfolio: Portfolio, on: date) -> None:
        columns = input_facts(allocator.vocabulary).items()
        telling = [name for name, fact in columns if fact.type in ("flag", "choice") or name in (Input.SSC, Input.MTC)]
        # The register's own columns come first, so that they are preferred to the facts that follow from them.
        self.facts = sorted((n for n in telling if n not in _NOT_TELLING), key=lambda n: n not in portfolio.columns)
        self.groups: dict[Place, list[tuple[Alike, pl.Series]]] = defaultdict(list)
        # How many MPANs were passed over, by reason.
        self.left_out: Counter[str] = Counter()
        self._settled = settled_names(allocator.sources, self.facts)
        step = settled_step(allocator.sources, self.facts, _SETTLED)
        for batch in portfolio.states(on):
            if batch.height:
                decided = decide_batch(allocator, batch, on)
                decided.profiles.apply(step)
                self._add(decided)

    def _add(self, decided: DecidedBatch) -> None:
        coded = {name: each for name, each in decided.batch.coded.items() if name in self.facts}
        codes = {name: each.codes for name, each in coded.items()}
        rows = pl.DataFrame({"profile": decided.ids, **codes, Input.MPAN: decided.batch.rows[Input.MPAN]})
        groups = rows.group_by("profile", *coded, maintain_order=True).agg(Input.MPAN)
        read = zip(*(decided.profiles[name].at(groups["profile"]) for name in _READ), strict=True)
        for mpans, cells, facts in zip(groups[Input.MPAN], groups.drop(Input.MPAN).iter_rows(), read, strict=True):
            network, group, kind, band, llfc, status, state, hints, settled = facts
            if status != "kept" or state != "open":
                reason = "on a closed LLFC" if status == "kept" else "with no LLFC that is known to be right"
                self.left_out[reason] += len(mpans)
            elif kind != EHV.kind:
                # Where the rules would only assume a fact, the code's description is the better witness.
                known = dict(settled) | {name: value for name, value in hints or () if name in self._settled}
                stated = (
                    (name, each.values[code]) for (name, each), code in zip(coded.items(), cells[1:], strict=True)
                )
                known |= {name: value for name, value in stated if value is not None}
                self.groups[Place(network, group, TariffId(kind, band))].append((Alike(llfc, known, len(mpans)), mpans))
