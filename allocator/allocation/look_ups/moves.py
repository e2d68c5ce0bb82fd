"""Whether a site's current figure is further from the one that it was banded on than the pack's limit."""

from datetime import date
from functools import partial
from typing import Any, NamedTuple

from allocator.allocation.look_ups.sources import Sources
from allocator.core.facts.allocation import Input, LookedUp
from allocator.core.facts.banding import History, Moved
from allocator.engine.model import Job
from allocator.engine.steps import Step

_LIMIT = "reband_change"


class Move(NamedTuple):
    own: str
    of_site: str
    # The ends of the range in which the banding figure lies.
    low: str
    high: str


_KVA, _KWH = (Input.MIC_KVA, LookedUp.SITE_MIC_KVA), (Input.ANNUAL_KWH, LookedUp.SITE_ANNUAL_KWH)
MOVES: dict[str, Move] = {
    Moved.KVA_FROM_BASIS: Move(*_KVA, Input.BAND_BASIS_KVA, Input.BAND_BASIS_KVA),
    Moved.KWH_FROM_BASIS: Move(*_KWH, Input.BAND_BASIS_KWH, Input.BAND_BASIS_KWH),
    Moved.KVA_FROM_HISTORY: Move(*_KVA, History.KVA_LOW, History.KVA_HIGH),
    Moved.KWH_FROM_HISTORY: Move(*_KWH, History.KWH_LOW, History.KWH_HIGH),
}


def limit_on(job: Job, on: date) -> float | None:
    """In per cent."""
    limit = job.parameters[_LIMIT].value(on) if _LIMIT in job.parameters else None
    return limit if isinstance(limit, float) else None


def is_far(now: Any, low: Any, high: Any, limit: Any) -> Any:
    """Of numbers or of columns."""
    return (now * 100 < low * (100 - limit)) | (now * 100 > high * (100 + limit))


def steps(sources: Sources) -> list[Step]:
    def moved(job: Job, on: date, mpans: Any, own: Any, of_site: Any, low: Any, high: Any) -> tuple[bool | None]:
        now, limit = of_site if (mpans or 0) > 1 else own, limit_on(job, on)
        return (None if limit is None or None in (now, low, high) else is_far(now, low, high, limit),)

    reads = {name: (LookedUp.ON, LookedUp.SITE_MPANS, *MOVES[name]) for name in sources.declared(*MOVES)}
    return [Step("the site's figures", reads[name], (name,), partial(moved, sources.job)) for name in reads]
