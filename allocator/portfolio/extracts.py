"""What is peculiar to registration extracts. It holds for a file and for a single row alike."""

import re
from collections.abc import Mapping

from allocator.core import cells
from allocator.core.facts.allocation import Input
from allocator.files.tables.headers import squash

# Nobody keeps these up once an MPAN has migrated, nor its llfc once it has a DUoS Tariff ID.
LEGACY = (Input.PROFILE_CLASS, Input.MTC, Input.SSC, Input.MEASUREMENT_CLASS)
NO_SSC = "0000"

# Columns of the portfolio export and the enquiry service that bear on no tariff, without spaces and punctuation.
_BESIDE_THE_POINT = re.compile(
    r"address(line)?[1-9]?|meteringpointaddressline[1-9]|postcode|da|dc|mop|msn|mapid|metertype|meterserialnumber"
    r"|(supplier|dno|distributor)dip(id)?|dnoname|distributormpid|tradingstatus|meteredindicator"
    r"|(data|metering)service(dip(id)?|mpid)?"
)
_DATED = re.compile(r"(.+?)(?:e[ft]d|(?:effective)?(?:from|to)(?:date)?|effectivedate|(?:appoint|install)?date)")
_CODE_SINCE = re.compile(r"(llfc?|linelossfactor(class)?|duostariffid)(efd|(effective)?from(date)?|effectivedate)")
_DATED_SUBJECTS = ("registration", "meter")
_WITHOUT_ZEROS = re.compile(r"(?:0|[1-9][0-9]{3})(?:\.0)?")


def is_expected(header: str, known: Mapping[str, str]) -> bool:
    """Whether an unread column is one that extracts always have, such as the date beside a `known` header."""
    key = squash(header)
    dated = _DATED.fullmatch(key)
    if dated and (dated[1] in known or dated[1] in _DATED_SUBJECTS):
        return True
    return bool(_BESIDE_THE_POINT.fullmatch(dated[1] if dated else key))


def dates_the_code(header: str) -> bool:
    """Whether a column gives the day from which the LLFC or DUoS Tariff ID has applied."""
    return bool(_CODE_SINCE.fullmatch(squash(header)))


def shows_migration(facts: Mapping[str, object]) -> bool:
    return bool(facts.get(Input.MIGRATED, Input.MARKET_SEGMENT in facts))


def is_stale(name: str, facts: Mapping[str, object]) -> bool:
    """Whether a row's migration has superseded this column."""
    return shows_migration(facts) and (name in LEGACY or (name == Input.LLFC and Input.DUOS_TARIFF_ID in facts))


def top_line_gives_id(is_new: bool, facts: Mapping[str, object]) -> bool:
    """Whether a top line's code goes with the DUoS Tariff ID, and not the LLFC. A new top line has an SSC."""
    return is_new if shows_migration(facts) else code_column(facts) == Input.DUOS_TARIFF_ID


def code_column(facts: Mapping[str, object]) -> str:
    """The column that holds a row's registered code."""
    has_id = Input.DUOS_TARIFF_ID in facts and (shows_migration(facts) or Input.LLFC not in facts)
    return Input.DUOS_TARIFF_ID if has_id else Input.LLFC


def ssc_in_mtc(typed: str | None) -> str | None:
    """The SSC that a cell of the MTC column holds. No MTC has four digits, or is zero."""
    try:
        code = cells.without_point(cells.clean(typed) or "")
    except ValueError:
        return None
    is_ssc = code.isascii() and code.isdigit() and (len(code) == len(NO_SSC) or code == "0")
    return code.zfill(len(NO_SSC)) if is_ssc else None


def is_bare_ssc(typed: str) -> bool:
    """Whether a cell of the MTC column is an SSC as a spreadsheet leaves it."""
    return bool(_WITHOUT_ZEROS.fullmatch(typed))
