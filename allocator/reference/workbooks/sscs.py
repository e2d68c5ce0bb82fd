"""The SSC look-up, which decodes each Standard Settlement Configuration. A text box on the sheet gives the key.

Some publishers still print the older "SSC TPR" sheet, with a row for each register and O, 1 and 2 for A/R and A.
"""

import re
from collections import defaultdict

from allocator.reference.model import SscDecode, SscMeaning
from allocator.reference.schedule import Caution
from allocator.reference.workbooks.sheet import Worksheet

DECODE_HEADING = r"(?:common )?decode$"
_SSC_HEADING = r"(?:standard settlement configuration|ssc)(?: id)?$"
_DESCRIPTION_HEADING = r"(?:standard settlement configuration |ssc )?desc"
_KEY: dict[str, SscMeaning] = {
    "A/R": "off_peak",
    "O": "off_peak",
    "G": "generation",
    "U": "unmetered",
    "A": "ordinary",
    "1": "ordinary",
    "2": "ordinary",
}


def read_sscs(sheet: Worksheet, found: list[Caution]) -> dict[str, SscDecode]:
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
        if re.fullmatch("[0-9]{1,4}", ssc):
            rows_of[ssc.zfill(4)].append(row)
        elif ssc and sheet.text(row, decodes):
            found.append(sheet.caution("ssc", row, ids, f"{ssc[:80]!r} is not an SSC, and is left out."))
    sscs = {}
    for ssc, rows in rows_of.items():
        printed = tuple(dict.fromkeys(sheet.text(row, decodes) for row in rows))
        meanings = set(map(_meaning, printed))
        meaning = meanings.pop() if len(meanings) == 1 else None
        sscs[ssc] = SscDecode(sheet.text(rows[0], descriptions), printed, meaning, sheet.place(rows[0], decodes))
    return sscs


def _meaning(printed: str) -> SscMeaning | None:
    # "O or Unsupported (SWEB)" is about that area's time bands, and still names the kind of tariff.
    return _KEY.get(printed.upper().partition(" OR UNSUPPORTED")[0].replace(" ", ""))
