"""Where an MPAN is, where it belongs, and where a doubt would put it. None of this needs a schedule."""

from typing import Any, NamedTuple

from allocator.allocation.look_ups.sources import Sources, agreed, known
from allocator.allocation.tariff_index import EHV, Meaning, Priced
from allocator.core.facts.allocation import Decided
from allocator.core.facts.banding import Banded
from allocator.engine.steps import Step
from allocator.reference.catalogue import NO_RESIDUAL, TariffId
from allocator.reference.model import EhvSite

PLACES = "_places"


class Places(NamedTuple):
    """Tariffs, each None where it is not known. An EHV site's has its band, which is "0" for no residual."""

    # The registered LLFC's, or the default while an invalid combination lasts.
    paid: TariffId | None = None
    correct: TariffId | None = None
    # The correct tariff in the band that a figure under review points to.
    indicated: TariffId | None = None


def printed_as(priced: Priced | None) -> TariffId | None:
    if priced and isinstance(site := priced.row, EhvSite):
        return TariffId(EHV.kind, NO_RESIDUAL if site.direction == "export" else site.band)
    return priced.id if priced else None


def place_steps(sources: Sources) -> list[Step]:
    kinds = sources.library.catalogue.kinds

    def tariff(kind: Any, band: Any) -> TariffId | None:
        return None if known(kind) not in kinds or (kinds[kind].bands and not known(band)) else TariffId(kind, band)

    def correct(kind: Any, tariff_band: Any, band: Any, residual: Any) -> tuple[TariffId | None]:
        if kind != EHV.kind:
            return (tariff(kind, tariff_band),)
        unknown = known(residual) in (None, "unstated")
        return (TariffId(kind, None if unknown else known(band) if residual == "banded" else NO_RESIDUAL),)

    def doubted_band(source: Any, residual: Any, current: Any, *ruled: Any) -> tuple[Any]:
        """A pack that does not decide it means the current figure's, where only the registration speaks for a band."""
        return (known(ruled[0] if ruled else current if source == "registered" or residual == "unevidenced" else None),)

    def indicated(right: TariffId | None, source: Any, doubted: Any, basis: Any) -> tuple[TariffId | None]:
        band = doubted or known(basis if source == "published" else None)
        return (TariffId(right.kind, band) if right and right.band and band else right,)

    def paid(
        right: TariffId | None,
        meanings: tuple[Meaning, ...],
        row: Priced | None,
        listed: Priced | None,
        default: Any,
        *charged: Any,
    ) -> tuple[TariffId | None]:
        if default is True:
            return (tariff(*charged),)
        if row:
            return (printed_as(row),)
        if not meanings and right and right.kind == EHV.kind:
            return (printed_as(listed),)
        ids = [each.id for each in meanings]
        return (right if right in ids else agreed(ids),)

    deciding = (Decided.KIND, Decided.TARIFF_BAND, Decided.BAND, Decided.RESIDUAL)
    doubting = ("_right", Decided.BAND_SOURCE, "_doubted_band", Decided.BASIS_BAND)
    banding = (Decided.BAND_SOURCE, Decided.RESIDUAL, Decided.INDICATIVE_BAND, *sources.declared(Banded.REVIEW_BAND))
    default = (Decided.ON_DEFAULT, Decided.CHARGED_KIND, Decided.CHARGED_BAND)
    return [
        Step("the tariffs", deciding, ("_right",), correct),
        Step("the tariffs", banding, ("_doubted_band",), doubted_band),
        Step("the tariffs", doubting, ("_indicated",), indicated),
        Step("the tariffs", ("_right", "_registered", "_registered_row", "_correct", *default), ("_paid",), paid),
        Step("the tariffs", ("_paid", "_right", "_indicated"), (PLACES,), lambda *each: (Places(*each),)),
    ]
