"""A portfolio's columns: how each one's cells are read, and the words for what is wrong with them."""

import unicodedata
from collections.abc import Callable

from allocator.core import cells
from allocator.core.cells import Style
from allocator.core.days import parse_day, parse_month
from allocator.core.facts.allocation import Input
from allocator.core.facts.policy import Reference
from allocator.core.mpans import MSID_DIGITS, parse_mpan
from allocator.engine.vocabulary import Fact, Value, Vocabulary
from allocator.files.tables.headers import squash
from allocator.portfolio import extracts

STATES = ("ok", "mpan_invalid", "value_invalid", "conflicting", "not_yet_effective")
IDENTIFIERS = (Input.MPAN, Input.MSID)
# Opens what is wrong with a row.
ROW_LABEL = "Row {}: "
NO_MPAN = "mpan is blank."
# As the header of effective_from, it lets that be written as a month.
MONTH = "month"
MTC_COLUMN = "the MTC column"

_CODE_WIDTHS = {"two_digits": 2, "three_digits": 3, "four_digits": 4, "msid": MSID_DIGITS}
_MANY_VALUED = (Input.SITE_ID, Input.CONNECTION_ID, Reference.NFD, Reference.BACKUP)
PLAIN = Style()


def input_facts(vocabulary: Vocabulary) -> dict[str, Fact]:
    return {name: fact for name, fact in vocabulary.items() if fact.origin == "input"}


def is_coded(fact: Fact) -> bool:
    """Whether a column has few enough spellings to be held as codes."""
    return not (fact.ordered or fact.format == "mpan" or fact.name in _MANY_VALUED)


def read_cell(fact: Fact, typed: str | None, style: Style = PLAIN) -> Value | None:
    """None for a blank. Raises ValueError with the reason."""
    text = cells.clean(typed, fold=fact.type != "text" or bool(fact.format) or fact.name == Input.SUPPLIER)
    if text is None:
        return None
    if fact.type == "flag":
        return cells.flag(text, fact.spellings)
    if fact.type == "number":
        return cells.number(text, fact.unit, style.decimal, whole=fact.whole, power=style.power, signed=fact.signed)
    if fact.type == "date":
        return (parse_month if fact.format == MONTH else parse_day)(text, style.dates)
    width = _CODE_WIDTHS.get(fact.format, 0)
    if fact.type == "choice":
        return cells.choice(cells.without_point(text).zfill(width), fact.values, fact.spellings)
    if fact.format == "mpan":
        return parse_mpan(text).core
    if fact.format == "llfc":
        return cells.llfc(text)
    if holds_no_code(fact, text):
        return None
    if width:
        return cells.digits(text, width)
    if fact.name in _MANY_VALUED and cells.scientific(text) and "+" in text:
        raise ValueError("has lost digits to a spreadsheet. Format the column as text and enter it again")
    # A market participant's id is four capitals, however it was typed.
    if fact.name == Input.SUPPLIER and len(id := text.removesuffix(".")) == 4:
        return id.upper()
    # An accent can be saved in two ways, which must not make two sites of one.
    return unicodedata.normalize("NFC", text)


def attempt(read: Callable[[str], Value | None], typed: str) -> tuple[Value | None, str | None]:
    """A cell's value, or else what is wrong with it."""
    try:
        return read(typed), None
    except ValueError as reason:
        return None, cells.complaint(typed, reason)


def read_mpan(typed: str) -> str:
    """The core of an MPAN, or an MSID. Raises ValueError with the reason."""
    text = cells.clean(typed) or ""
    return cells.digits(text, MSID_DIGITS) if 0 < len(text) <= MSID_DIGITS else parse_mpan(text).core


def holds_no_code(fact: Fact, typed: str) -> bool:
    """Whether the cell is an SSC in the MTC column, or the SSC that means none."""
    if fact.name not in (Input.MTC, Input.SSC) or (ssc := extracts.ssc_in_mtc(typed)) is None:
        return False
    return fact.name == Input.MTC or ssc == extracts.NO_SSC


def label(name: str, header: str) -> str:
    """A column as a message names it."""
    return name if header == name or squash(header) == squash(name) else f"{name} (headed {cells.quoted(header)})"


def disagreement(name: str, source: str = "the MPAN") -> str:
    """A template for the column's value and then the source's."""
    return f"{name} is {{}}, but {source} gives {{}}."
