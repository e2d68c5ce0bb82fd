"""Loss factors, residual band limits, the TNUoS mapping and the SSC look-up."""

import re
from collections import defaultdict
from decimal import Decimal
from functools import lru_cache

from allocator.reference.catalogue import Catalogue
from allocator.reference.model import LossFactors, SscDecode, SscMeaning
from allocator.reference.schedule import Caution
from allocator.reference.workbooks.sheet import Worksheet
from allocator.reference.workbooks.sites import read_factors
from allocator.reference.workbooks.time_tables import period_columns
from allocator.reference.workbooks.values import read_codes, read_number

LIMITS_HEADING = r"upper (?:threshold|limit|bound)|boundary threshold"
TNUOS_HEADING = r"tnuos.{0,20} band"
LOSSES_HEADING = r"metered voltage$|associated llfc"
# The first that matches decides.
_BAND_GROUPS = {
    "no_mic": r"\b(?:no|without(?: an?)?) mic\b|non.domestic aggregated",
    "ehv": r"\b(?:ehv|edcm)\b",
    "hv": r"\bhv\b",
    "lv": r"\blv\b",
}
_LIMITED_BANDS = ("1", "2", "3")
DECODE_HEADING = r"(?:common )?decode$"
_SSC_HEADING = r"(?:standard settlement configuration|ssc)(?: id)?$"
_DESCRIPTION_HEADING = r"(?:standard settlement configuration |ssc )?desc"
# Some publishers still print the older "SSC TPR" sheet, with a row for each register and O, 1 and 2 for A/R and A.
_DECODES: dict[str, SscMeaning] = {
    "A/R": "off_peak",
    "O": "off_peak",
    "G": "generation",
    "U": "unmetered",
    "A": "ordinary",
    "1": "ordinary",
    "2": "ordinary",
}


def read_losses(sheet: Worksheet, found: list[Caution]) -> list[LossFactors]:
    """Annex 5. Tables for voltages, demand sites and generation sites follow one another."""
    losses = []
    periods: dict[str, int] = {}
    name = codes = None
    for row, headings in enumerate(sheet.headings):
        if columns := period_columns(sheet, row):
            name = next((at for at, words in headings.items() if re.match(r"site|metered voltage|name", words)), None)
            codes = next((at for at, words in headings.items() if re.search(r"llfc|tariff id", words)), None)
            periods = columns if name is not None else {}
        elif factors := read_factors(sheet, row, periods):
            # Sites are often given by MSID, or are still to have a code.
            llfcs = read_codes(sheet, row, codes, [])
            losses.append(LossFactors(sheet.text(row, name), llfcs, factors, sheet.place(row, min(periods.values()))))
            if odd := [period for period, factor in factors.items() if not Decimal("0.5") < factor < 2]:
                problem = f"{factors[odd[0]]} is not a plausible loss factor."
                found.append(sheet.caution("loss_factor", row, periods[odd[0]], problem))
    return losses


def read_band_limits(sheet: Worksheet, found: list[Caution]) -> dict[str, tuple[tuple[Decimal, str], ...]]:
    """Rows name a group and then number its bands, or each names a tariff and gives "0 to 3571"."""
    header, column = next(sheet.find(LIMITS_HEADING), (len(sheet.rows), 0))
    band_column = next((at for row, at in sheet.find(r"(?:charging )?band$") if row == header), None)
    limits: dict[str, dict[str, tuple[Decimal, str]]] = defaultdict(dict)
    group = None
    for row in range(header + 1, len(sheet.rows)):
        label = " ".join(sheet.headings[row].values())
        group = next((name for name, pattern in _BAND_GROUPS.items() if re.search(pattern, label)), group)
        band = re.search(r"(?i)(?:^|band )([1-3])$", sheet.text(row, band_column))
        limit = read_number(sheet.text(row, column).lower().rpartition(" to ")[2].replace(",", ""))
        if group and band and limit is not None:
            earlier, _ = limits[group].setdefault(band[1], (limit, sheet.place(row, column)))
            if earlier != limit:
                problem = f"Band {band[1]} ends at {limit} here but at {earlier} in an earlier row of its group."
                found.append(sheet.caution("band_limits", row, column, problem))
    whole = {group: bands for group, bands in limits.items() if len(bands) == len(_LIMITED_BANDS)}
    return {group: tuple(bands[band] for band in _LIMITED_BANDS) for group, bands in whole.items()}


def read_tnuos_bands(sheet: Worksheet, printed_names: list[str], catalogue: Catalogue) -> dict[str, str]:
    """By the name that Annex 1 prints, where the row is one of its tariffs."""
    as_printed = {catalogue.identify(name): name for name in printed_names}
    for header, column in sheet.find(TNUOS_HEADING):
        names = next((at for at, words in sheet.headings[header].items() if at != column and "tariff" in words), None)
        rows = [(sheet.text(row, names), sheet.text(row, column)) for row in range(header + 1, len(sheet.rows))]
        rows = [cells for cells in rows if all(cell and not cell.startswith("#") for cell in cells)]
        if bands := {as_printed.get(catalogue.identify(name), name): band for name, band in rows}:
            return bands
    return {}


def read_sscs(sheet: Worksheet, found: list[Caution]) -> dict[str, SscDecode]:
    """The SSC look-up, which decodes each Standard Settlement Configuration. A text box on the sheet gives the key."""
    header, decodes = next(sheet.find(DECODE_HEADING), (None, 0))
    ids, descriptions = (
        next((column for row, column in sheet.find(pattern) if row == header), None)
        for pattern in (_SSC_HEADING, _DESCRIPTION_HEADING)
    )
    if header is None or ids is None:
        found.append(Caution("ssc", sheet.title_place, "Its headings cannot be read, so no SSC is decoded."))
        return {}
    rows_of = defaultdict(list)
    for row in range(header + 1, len(sheet.rows)):
        ssc = sheet.text(row, ids)
        if len(ssc) <= 4 and ssc.isascii() and ssc.isdigit():
            rows_of[ssc.zfill(4)].append(row)
        elif ssc and sheet.text(row, decodes):
            found.append(sheet.caution("ssc", row, ids, f"{ssc[:80]!r} is not an SSC, and is left out."))
    sscs = {}
    for ssc, rows in rows_of.items():
        printed = tuple(dict.fromkeys([sheet.text(row, decodes) for row in rows]))
        sscs[ssc] = SscDecode(
            sheet.text(rows[0], descriptions), printed, _meaning(printed), sheet.place(rows[0], decodes)
        )
    return sscs


@lru_cache(maxsize=256)
def _meaning(printed: tuple[str, ...]) -> SscMeaning | None:
    # "O or Unsupported (SWEB)" is about that area's time bands, and still names the kind of tariff.
    meanings = {_DECODES.get(text.upper().partition(" OR UNSUPPORTED")[0].replace(" ", "")) for text in printed}
    return meanings.pop() if len(meanings) == 1 else None
