"""Which MDD table a file is, by its headers, and which of its columns we keep."""

import csv
import re
from collections.abc import Sequence
from typing import NamedTuple

from allocator.files.delimited.whole import decode

# The part of the store that holds a table which is not split by market participant.
NATIONAL = ""

LLFCS = "Line_Loss_Factor_Class"
ROLES = "Market_Participant_Role"
PARTICIPANTS = "Market_Participant"
MTCS = "Meter_Timeswitch_Class"
MTCS_IN_AREA = "MTC_in_PES_Area"
SSCS = "Standard_Settlement_Configuration"
MTC_SSC = "Valid_MTC_SSC_Combination"
MTC_LLFC = "Valid_MTC_LLFC_Combination"
MTC_LLFC_SSC = "Valid_MTC_LLFC_SSC_Combination"
MTC_LLFC_SSC_PC = "Valid_MTC_LLFC_SSC_PC_Combination"

HEADERS = {
    "participant": "Market Participant ID",
    "role": "Market Participant Role Code",
    "name": "Market Participant Name",
    "address": "Address 1",
    "distributor": "Distributor Short Code",
    "llfc": "Line Loss Factor Class ID",
    "description": "Line Loss Factor Class Description",
    "indicator": "MS Specific LLF Class Indicator",
    "mtc": "Meter Timeswitch Class ID",
    "ssc": "Standard Settlement Configuration ID",
    "ssc_type": "Standard Settlement Configuration Type",
    "profile_class": "Profile Class ID",
    "preserved": "Preserved Tariff Indicator",
}


class MddLayout(NamedTuple):
    """Rows are found by `key`. The order of `values` is part of the store's format."""

    name: str
    # The tag in brackets on the table's own dates. Its other dates are its parents' keys.
    dated: str | None
    key: str
    values: tuple[str, ...] = ()
    by_participant: bool = True
    # Stored after `values`, and blank where the file lacks the column. The first release's rows end before them.
    optional: tuple[str, ...] = ()

    @property
    def headers(self) -> dict[str, str]:
        fields = (self.key, *self.values, *(("participant",) if self.by_participant else ()))
        headers = {field: HEADERS[field] for field in fields}
        if self.dated:
            headers |= {end: f"Effective {end.title()} Settlement Date ({self.dated})" for end in ("from", "to")}
        return headers


# Where a file's headers fit several, it is the first.
USED = {
    table.name: table
    for table in (
        MddLayout(MTC_LLFC_SSC_PC, "VMTCLSPC", "llfc", ("mtc", "ssc", "profile_class", "preserved")),
        MddLayout(MTC_LLFC_SSC, "VMTCLSC", "llfc", ("mtc", "ssc")),
        MddLayout(MTC_LLFC, "VMTCLC", "llfc", ("mtc",)),
        MddLayout(MTC_SSC, "VMTCSC", "mtc", ("ssc",)),
        MddLayout(MTCS_IN_AREA, "MTCPA", "mtc"),
        MddLayout(MTCS, "MTC", "mtc", by_participant=False),
        MddLayout(SSCS, "SSC", "ssc", by_participant=False, optional=("ssc_type",)),
        MddLayout(LLFCS, "LLFC", "llfc", ("description", "indicator")),
        MddLayout(ROLES, "MPR", "distributor", ("participant", "role", "address"), by_participant=False),
        MddLayout(PARTICIPANTS, None, "participant", ("name",), by_participant=False),
    )
}

_UNUSED = {
    "Clock_Interval": ("Time Pattern Regime ID", "Day of the Week ID"),
    "GSP_Group": ("GSP Group ID", "GSP Group Name"),
    "MTC_Meter_Type": ("MTC Meter Type ID", "MTC Meter Type Description"),
    "MTC_Payment_Type": ("MTC Payment Type ID", "MTC Payment Type Description"),
    "Market_Role": ("Market Participant Role Code", "Market Role Description"),
    "Profile_Class": ("Profile Class ID", "Profile Class Description"),
    "Time_Pattern_Regime": ("Time Pattern Regime ID", "GMT Indicator"),
    "Measurement_Requirement": ("Standard Settlement Configuration ID", "Time Pattern Regime ID"),
}


def recognise(header: str | bytes) -> str | None:
    """The name of the MDD table that begins with this line, whether or not we use it."""
    text = header if isinstance(header, str) else decode(header[:4096], errors="ignore")
    line, separator = first_line(text)
    return name_of(next(csv.reader([line], delimiter=separator), []))


def name_of(headers: Sequence[str]) -> str | None:
    found = {plain(header) for header in headers}
    known = [(name, tuple(table.headers.values())) for name, table in USED.items()] + list(_UNUSED.items())
    return next((name for name, needed in known if found.issuperset(map(plain, needed))), None)


def plain(header: str) -> str:
    """Case, spacing and the word "Settlement" in a date's header vary between tables and versions."""
    return re.sub(r"settlement\s*(?=date)|[^a-z0-9]", "", header.lower())


def first_line(text: str) -> tuple[str, str]:
    """The line, and the separator between its cells."""
    line = re.split(r"[\r\n]", text[:4096].lstrip("\ufeff\r\n"), maxsplit=1)[0]
    return line, max(",;\t|", key=line.count)
