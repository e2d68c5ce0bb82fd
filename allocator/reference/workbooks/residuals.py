"""The residual that each EHV band pays, which most distributors print beside the band limits."""

import re
from decimal import Decimal

from allocator.reference.catalogue import BANDS
from allocator.reference.residuals import BandResidual
from allocator.reference.workbooks.sheet import Worksheet
from allocator.reference.workbooks.values import read_number

_HEADING = r"residual charge per (?:mpan|fixed charge|site)"
_EHV = r"\b(?:ehv|edcm)\b"


def read_ehv_residuals(sheet: Worksheet) -> dict[str, BandResidual]:
    """By band. Empty unless all four are printed, in pounds a year or pence a day."""
    header, column = next(sheet.find(_HEADING), (None, 0))
    if header is None:
        return {}
    heading = sheet.headings[header][column]
    daily = "p/day" in heading
    bands = next((at for row, at in sheet.find(r"(?:charging )?band$") if row == header), None)
    rows = range(header + 1, len(sheet.rows))
    first = next((row for row in rows if re.search(_EHV, " ".join(sheet.headings[row].values()))), None)
    if first is None or not (daily or re.search(r"\(£(?:/year)?\)", heading)):
        return {}
    found = {}
    for row, band in enumerate(BANDS, first):
        figure = read_number(sheet.value(row, column))
        if figure is None or not sheet.text(row, bands).endswith(band):
            return {}
        pence = figure if daily else figure * Decimal(100)
        found[band] = BandResidual(pence, "day" if daily else "year", sheet.place(row, column))
    # A column of zeros is a template that was not filled in.
    return found if any(each.pence for each in found.values()) else {}
