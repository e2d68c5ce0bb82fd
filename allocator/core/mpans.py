"""MPANs as bills print them and as spreadsheets leave them."""

import re
from dataclasses import dataclass, field
from operator import mul

from allocator.core import cells
from allocator.core.facts.allocation import Input

WEIGHTS = (3, 5, 7, 13, 17, 19, 23, 29, 31, 37, 41, 43)
MSID_DIGITS = 4
TOP_LINE_FACTS = (Input.PROFILE_CLASS, Input.MTC, Input.SSC, Input.LLFC)

_TOP_LINE = re.compile(r"(0[0-8])([0-9]{3,4})([0-9A-Z]{3})")
_GROUPED = re.compile(r"[0-9]([,.'])[0-9]{3}(?:\1[0-9]{3}){3}(?:[.,]0+)?")
_GAPS = re.compile(r"[\s/|_–-]")
_START_AGAIN = "Format the column as text and take the MPANs from their source again"


@dataclass(frozen=True)
class Mpan:
    core: str
    # What the top line of a full MPAN gives, by column name.
    top_line: dict[str, str] = field(default_factory=dict)

    @property
    def distributor(self) -> str:
        return self.core[:2]


def check_digit(first_twelve: str) -> int:
    return int(sum(map(mul, map(int, first_twelve), WEIGHTS))) % 11 % 10


def parse_top_line(text: str) -> dict[str, str]:
    """The eight or nine characters before the core."""
    found = _TOP_LINE.fullmatch(text)
    if not found:
        raise ValueError("does not start with a profile class (00 to 08), an MTC or SSC, and an LLFC")
    middle = Input.MTC if len(found[2]) == 3 else Input.SSC
    return {Input.PROFILE_CLASS: found[1], middle: found[2], Input.LLFC: found[3]}


def parse_mpan(text: str) -> Mpan:
    """Raises ValueError with the reason, as the parsers in `cells` do."""
    compact = text if text.isdigit() else _compact(text)
    core = compact[-13:]
    if not (compact.isascii() and compact.isalnum() and core.isdigit()):
        raise ValueError("is not an MPAN, whose core is 13 digits")
    if len(compact) not in (13, 21, 22):
        reason = f"has {len(compact)} characters, where an MPAN has 13, 21 or 22"
        if len(compact) == 4:
            reason += ". An MSID goes in the msid column"
        elif 15 <= len(compact) <= 20 and compact.isdigit():
            reason += f". A spreadsheet drops leading zeros and keeps only 15 digits. {_START_AGAIN}"
        raise ValueError(reason)
    if core[0] == "0":
        raise ValueError("does not start with a distributor's id")
    if check_digit(core[:12]) != int(core[12]):
        raise ValueError("fails its check digit, so at least one digit is wrong")
    return Mpan(core, parse_top_line(compact[:-13]) if len(compact) > 13 else {})


def _compact(text: str) -> str:
    if found := cells.scientific(text):
        shown, power = found
        if power == 12 and len(shown) >= 13 and not shown[13:].strip("0"):
            return shown[:13]
        raise ValueError(f"has lost digits to a spreadsheet. {_START_AGAIN}")
    if _GROUPED.fullmatch(text):
        return re.sub("[^0-9]", "", text)[:13]
    # Bills print a large S before the number.
    return _GAPS.sub("", re.sub(r"[.,]0+$", "", text)).upper().removeprefix("S")
