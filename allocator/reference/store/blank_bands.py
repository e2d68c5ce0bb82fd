"""A dash or a blank in the band column of Annex 2 or 6 means no residual, as 0 does.

That is our reading: no note says so, but publishers move the same sites between the three from year to year.
"""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from allocator.reference.catalogue import BANDS, NO_RESIDUAL
from allocator.reference.model import EhvSite
from allocator.reference.schedule import Caution


def fill_blank_bands(sites: Sequence[EhvSite], is_blank: Callable[[EhvSite], bool]) -> list[EhvSite]:
    """An amendment that is silent on a banded meter may only have left the band out, so it stays unstated."""
    banded = {id for site in sites if site.band in BANDS for id in site.ids}

    def pays_none(site: EhvSite) -> bool:
        silent_amendment = site.amended and not banded.isdisjoint(site.ids)
        return site.direction == "import" and site.band is None and is_blank(site) and not silent_amendment

    return [replace(site, band=NO_RESIDUAL) if pays_none(site) else site for site in sites]


def recover_blank_bands(sites: Sequence[EhvSite], warnings: Iterable[Caution]) -> list[EhvSite]:
    """For the first release's imports, which stored a blank, an unreadable cell and a missing column alike.

    A sheet with any band has the column, and each unreadable cell left a warning.
    """
    with_column = {_sheet_and_row(site.place)[0] for site in sites if site.band}
    unreadable = {_sheet_and_row(caution.place) for caution in warnings if caution.kind == "band"}

    def is_blank(site: EhvSite) -> bool:
        sheet, row = _sheet_and_row(site.place)
        return sheet in with_column and (sheet, row) not in unreadable

    return fill_blank_bands(sites, is_blank)


def _sheet_and_row(place: str) -> tuple[str, str]:
    sheet, _, cell = place.rpartition("!")
    return sheet, re.sub("[A-Z]", "", cell)
