"""One cell's text, read as a value. A ValueError's message finishes the sentence "'<the text>' ...".

The parsers take text that `clean` has been through.
"""

import math
import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime, time
from decimal import Decimal
from typing import NamedTuple

from allocator.core.errors import suggestion
from allocator.core.limits import MAX_CELL_CHARACTERS

LARGEST_NUMBER = 1e12
# The decimal mark of a file that leaves it in doubt.
EITHER_MARK = "?"
BLANK_WORDS = frozenset({"null", "\\n", "n/a", "-", "–", "—"})

_PADDING = "".join(map(chr, range(33))) + "\x85\xa0\u2007\u2009\u200b\u200e\u200f\u202a\u202c\u202d\u202f\u3000\ufeff"
_SHEET_ERROR = re.compile(r"#(N/A|REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|SPILL!|CALC!|UNCALCULATED|#+)")
_FLAGS = dict.fromkeys(("yes", "y", "true", "t", "1", "✓", "✔"), True)
_FLAGS |= dict.fromkeys(("no", "n", "false", "f", "0"), False)
_WHOLE = re.compile(r"([0-9]+)[.,]0{1,2}")
_SCIENTIFIC = re.compile(r"([0-9])(?:[.,]([0-9]+))?E\+?([0-9]{1,3})", re.IGNORECASE)
_NUMBER = re.compile(r"([+-]?)([0-9.,][0-9.,' ]*?)([eE][+-]?[0-9]+)? ?([A-Za-z][A-Za-z/ .]*)?")
_WITH_MARK = {
    ".": re.compile(r"(?:[0-9]+|[1-9][0-9]{0,2}([,' ])[0-9]{3}(?:\1[0-9]{3})*)(?:\.[0-9]*)?|\.[0-9]+"),
    ",": re.compile(r"(?:[0-9]+|[1-9][0-9]{0,2}([.' ])[0-9]{3}(?:\1[0-9]{3})*)(?:,[0-9]+)?"),
}
_UNIT = re.compile(r"([kmg]?)(varh|va|wh|w)(?: ?(?:/ ?|per )(?:year|yr|annum|a)| ?p\.?a\.?)?", re.IGNORECASE)
_POWERS = {"": 0, "k": 3, "m": 6, "g": 9}


class Style(NamedTuple):
    """How one column of one file is written."""

    decimal: str | None = None
    dates: str | None = None
    # The power of ten from the header's unit to ours.
    power: int = 0


def as_text(value: object, mark: str = ".") -> str | None:
    """A cell of a workbook, a JSON file or a caller's dictionary, as a CSV with this decimal mark would hold it."""
    if value is None:
        return None
    if isinstance(value, str):
        return (value if value.isascii() else value.encode(errors="replace").decode()) or None
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, float):
        if math.isnan(value):
            return None
        # A spreadsheet keeps 15 digits. Printing more would pass off a rounded identifier as a whole one.
        return f"{value:.15G}".replace(".", mark)
    if isinstance(value, datetime) and value.tzinfo is None and value.time() == time():
        return value.date().isoformat()
    return value.isoformat() if isinstance(value, date | time) else as_text(str(value))


def clean(typed: str | None, *, fold: bool = True) -> str | None:
    """The text without padding or the marks that keep it text in a spreadsheet. None if it stands for a blank.

    `fold` turns such things as full-width digits into the plain ones.
    """
    text = (typed or "").strip(_PADDING)
    if len(text) > MAX_CELL_CHARACTERS:
        raise ValueError(f"is longer than {MAX_CELL_CHARACTERS:,} characters")
    if text.startswith('="') and text.endswith('"'):
        text = text[2:-1].strip(_PADDING)
    elif text.startswith("'") and "'" not in text[1:]:
        text = text[1:].strip(_PADDING)
    if fold and not text.isascii():
        text = unicodedata.normalize("NFKC", text).strip(_PADDING)
    if _SHEET_ERROR.fullmatch(text):
        raise ValueError("is a spreadsheet error, not a value")
    return None if not text or text.lower() in BLANK_WORDS else text


def quoted(typed: str) -> str:
    """A cell's text as a message shows it: short, and with nothing in it that a terminal would obey."""
    shown = typed if len(typed) <= 60 else f"{typed[:57]}..."
    return "'" + "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in shown) + "'"


def without_point(text: str) -> str:
    """12 for the 12.0 that a program writes once it has taken a code for a number."""
    whole = _WHOLE.fullmatch(text)
    return whole[1] if whole else text


def scientific(text: str) -> tuple[str, int] | None:
    """The digits shown and the power of ten, if the text is like 2.2E+12."""
    found = _SCIENTIFIC.fullmatch(text)
    return (found[1] + (found[2] or ""), int(found[3])) if found else None


def flag(text: str, spellings: Mapping[str, Sequence[str]] | None = None) -> bool:
    """`spellings` has a column's own words under "yes" and "no"."""
    for answer, words in (spellings or {}).items():
        if answer in _FLAGS and _loosely(text) in map(_loosely, words):
            return _FLAGS[answer]
    found = _FLAGS.get(without_point(text).lower().removesuffix("."))
    if found is None:
        own = " or ".join(words[0] for words in (spellings or {}).values() if words)
        raise ValueError("is not yes or no" + (f", nor {own}" if own else ""))
    return found


def choice(text: str, values: Sequence[str], spellings: Mapping[str, Sequence[str]] | None = None) -> str:
    wanted = _loosely(without_point(text))
    for value in values:
        if any(wanted == _loosely(spelling) for spelling in (value, *(spellings or {}).get(value, ()))):
            return value
    raise not_one_of(text, values)


def not_one_of(text: str, values: Iterable[str]) -> ValueError:
    names = dict.fromkeys(values)
    advice = suggestion(text, names) if len(text) > 3 else ""
    return ValueError(f"is not one of {', '.join(names)}" + (f".{advice}" if advice else ""))


def _loosely(text: str) -> str:
    return re.sub(r"[\s_-]|\.$", "", text[:1].replace("-", "−") + text[1:]).casefold()


def digits(text: str, width: int) -> str:
    """A numeric code, with the leading zeros that a spreadsheet takes off."""
    code = without_point(text)
    if not (code.isascii() and code.isdigit() and len(code) <= width):
        raise ValueError(f"is not a code of {width} digits")
    return code.zfill(width)


def llfc(text: str) -> str:
    code = without_point(text).upper()
    if code.isascii() and code.isalnum() and len(code) <= 3:
        return code.zfill(3)
    if found := scientific(code):
        raise ValueError(
            f"is a code that a spreadsheet has taken for a number, perhaps {found[0][0]}E{found[1]}. "
            "Format the column as text and enter it again"
        )
    raise ValueError("is not an LLFC, which has three letters or digits")


def unit_power(given: str, wanted: str) -> int | None:
    """The power of ten that turns one unit into the other: 3 from MVA to kVA. None if they measure different things."""
    source, target = _UNIT.fullmatch(given.strip()), _UNIT.fullmatch(wanted)
    if not source or not target or source[2].lower() != target[2].lower():
        return None
    return _POWERS[source[1].lower()] - _POWERS[target[1].lower()]


def decimal_marks(text: str) -> str:
    """The decimal marks with which the text is a number: both for 1,200, only the comma for 12,5."""
    found = _NUMBER.fullmatch(text)
    return "".join(mark for mark, form in _WITH_MARK.items() if found and form.fullmatch(found[2]))


def exact_number(text: str, unit: str = "", decimal: str | None = None, *, power: int = 0) -> Decimal:
    """A number in `unit`. `power` scales one that names no unit of its own.

    With no `decimal` mark given, 1,200 and 1.200 are read as in Britain, and 12,5 in the only way that it can be.
    """
    found = _NUMBER.fullmatch(text.replace("−", "-").replace("’", "'"))
    marks = decimal_marks(found[2]) if found else ""
    if not found or not marks:
        raise ValueError("is not a number")
    sign, body, exponent, named_unit = found.groups("")
    if decimal in _WITH_MARK and decimal not in marks:
        raise ValueError(f"is not a number with '{decimal}' as its decimal mark")
    if decimal == EITHER_MARK and len(marks) == 2 and re.search("[.,]", body):
        raise ValueError("could have a decimal mark or a thousands separator. Say which mark is decimal with --decimal")
    if named_unit:
        own_power = unit_power(named_unit, unit)
        if own_power is None:
            raise ValueError(f"is not a number of {unit}" if unit else "is not a number")
        power = own_power
    mark = decimal if decimal in _WITH_MARK else marks[0]
    plain = re.sub(f"[^0-9{mark}]", "", body).replace(",", ".")
    places = max(-9_999, min(9_999, int(exponent[1:] or 0) + power))
    value = Decimal(f"{sign}{plain}e{places}")
    if abs(value) > LARGEST_NUMBER:
        raise ValueError("is too large")
    return value


def with_minus(text: str) -> str:
    """-5 for an accountant's (5)."""
    return f"-{text[1:-1]}" if text.startswith("(") and text.endswith(")") else text


def number(
    text: str, unit: str = "", decimal: str | None = None, *, whole: bool = False, signed: bool = False, power: int = 0
) -> float:
    """A quantity, which cannot be negative unless it is `signed`."""
    value = float(exact_number(text, unit, decimal, power=power))
    if value < 0 and not signed:
        raise ValueError("is negative")
    if whole and not value.is_integer():
        raise ValueError("is not a whole number")
    return value + 0.0  # Never -0.


def complaint(typed: str, reason: object) -> str:
    """What is wrong with a cell, as a whole sentence."""
    return f"{quoted(typed)} {reason}{'' if str(reason).endswith('?') else '.'}"
