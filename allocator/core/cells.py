"""One cell's text, read as a value. A ValueError's message finishes the sentence "'<the text>' ...".

The parsers take text that `clean` has been through.
"""

import math
import re
import unicodedata
from collections.abc import Mapping, Sequence
from datetime import date, datetime, time, timedelta
from decimal import Decimal

from allocator.core.errors import suggestion
from allocator.core.limits import MAX_CELL_CHARACTERS

LARGEST_NUMBER = 1e12
# The decimal mark of a file that leaves it in doubt.
EITHER_MARK = "?"
BLANK_WORDS = frozenset({"null", "\\n", "n/a", "-", "–", "—"})

_PADDING = "".join(map(chr, range(33))) + "\x85\xa0\u2007\u2009\u200b\u200e\u200f\u202a\u202c\u202d\u202f\u3000\ufeff"
_SHEET_ERROR = re.compile(r"#(N/A|REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|SPILL!|CALC!|UNCALCULATED|#+)")
_FLAGS = dict.fromkeys(("yes", "y", "true", "t", "1", "✓", "✔"), True) | dict.fromkeys(
    ("no", "n", "false", "f", "0"), False
)
_WHOLE = re.compile(r"([0-9]+)[.,]0{1,2}")
_SCIENTIFIC = re.compile(r"([0-9])(?:[.,]([0-9]+))?E\+?([0-9]{1,3})", re.IGNORECASE)
_NUMBER = re.compile(r"([+-]?)([0-9.,][0-9.,' ]*?)([eE][+-]?[0-9]+)? ?([A-Za-z][A-Za-z/ .]*)?")
_WITH_MARK = {
    ".": re.compile(r"(?:[0-9]+|[1-9][0-9]{0,2}([,' ])[0-9]{3}(?:\1[0-9]{3})*)(?:\.[0-9]*)?|\.[0-9]+"),
    ",": re.compile(r"(?:[0-9]+|[1-9][0-9]{0,2}([.' ])[0-9]{3}(?:\1[0-9]{3})*)(?:,[0-9]+)?"),
}
_UNIT = re.compile(r"([kmg]?)(varh|va|wh|w)(?: ?(?:/ ?|per )(?:year|yr|annum|a)| ?p\.?a\.?)?", re.IGNORECASE)
_POWERS = {"": 0, "k": 3, "m": 6, "g": 9}

_MONTHS = "january february march april may june july august september october november december"
_MONTH_NUMBERS = {name[:length]: n for n, name in enumerate(_MONTHS.split(), 1) for length in (3, 4, 9)}
_TIME = re.compile(
    r"[T ]([0-9]{1,2}):([0-9]{2})(?::[0-9]{2}(?:\.[0-9]+)?)?(?: ?[AP]M)? ?(Z|UTC|[+-][0-9]{2}:?[0-9]{2})?$", re.I
)
_YEAR_FIRST = re.compile(r"([0-9]{4})([-/.]?)([0-9]{1,2})\2([0-9]{1,2})")
_YEAR_LAST = re.compile(r"([0-9]{1,2})([-/. ])([0-9]{1,2})\2([0-9]{4}|[0-9]{2})")
_DAY = r"(?P<day>[0-9]{1,2})(?:st|nd|rd|th)?"
_MONTH = r"(?P<month>[a-z]{3,9})\.?"
_YEAR = r",?[-/ ]?(?P<year>[0-9]{4}|[0-9]{2})"
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?"
_NAMED_MONTH = (
    re.compile(f"{_WEEKDAY}{_DAY}[-/ ]?{_MONTH}{_YEAR}"),
    re.compile(f"{_WEEKDAY}{_MONTH} {_DAY}(?=[, ]){_YEAR}"),
)
_SERIAL = re.compile(r"([0-9]{5})(?:[.,][0-9]+)?")
_EXCEL_EPOCH = date(1899, 12, 30)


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
    advice = suggestion(text, values) if len(text) > 3 else ""
    raise ValueError(f"is not one of {', '.join(values)}" + (f".{advice}" if advice else ""))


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


def number(text: str, unit: str = "", decimal: str | None = None, *, whole: bool = False, power: int = 0) -> float:
    """A quantity, which cannot be negative."""
    value = float(exact_number(text, unit, decimal, power=power))
    if value < 0:
        raise ValueError("is negative")
    if whole and not value.is_integer():
        raise ValueError("is not a whole number")
    return abs(value)


def date_orders(text: str) -> set[str]:
    """The orders in which a date such as 01/02/2025 can be read. Empty if the order makes no difference."""
    found = _YEAR_LAST.fullmatch(_TIME.sub("", text))
    if not found or int(found[1]) == int(found[3]):
        return set()
    first, second = int(found[1]), int(found[3])
    readings = {"day-first": (first, second), "month-first": (second, first)}
    return {order for order, (of_month, month) in readings.items() if 1 <= month <= 12 and 1 <= of_month <= 31}


def day(text: str, order: str | None = None) -> date:
    """A date. A time of day is dropped, after moving to UK time if it names its zone."""
    clock = _TIME.search(text)
    parts = _date_parts(text[: clock.start()] if clock else text, order)
    try:
        found = date(*parts)
    except ValueError:
        if order != "month-first" and date_orders(text) == {"month-first"}:
            raise ValueError("has the month first. If every date does, say so with --dates month-first") from None
        raise ValueError("is not a day of the calendar") from None
    # Systems write the year 9999 for "no end".
    if not 1900 < found.year < 2200 and found.year != 9999:
        raise ValueError("is not in a likely year")
    return _in_uk(found, clock) if clock and clock[3] and found.year != 9999 else found


def _date_parts(text: str, order: str | None) -> tuple[int, int, int]:
    if (found := _YEAR_FIRST.fullmatch(without_point(text))) and (found[2] or len(found[0]) == 8):
        return int(found[1]), int(found[3]), int(found[4])
    if found := _YEAR_LAST.fullmatch(text):
        of_month, month = (found[3], found[1]) if order == "month-first" else (found[1], found[3])
        return _full_year(found[4]), int(month), int(of_month)
    for form in _NAMED_MONTH:
        if (found := form.fullmatch(text.lower())) and found["month"] in _MONTH_NUMBERS:
            return _full_year(found["year"]), _MONTH_NUMBERS[found["month"]], int(found["day"])
    if found := _SERIAL.fullmatch(text):
        counted = _EXCEL_EPOCH + timedelta(int(found[1]))
        return counted.year, counted.month, counted.day
    raise ValueError("is not a date such as 2025-04-01 or 01/04/2025")


def _full_year(year: str) -> int:
    return int(year) if len(year) == 4 else int(year) + (2000 if int(year) < 69 else 1900)


def _in_uk(found: date, clock: re.Match[str]) -> date:
    from zoneinfo import ZoneInfo

    zone = "Z" if clock[3].isalpha() else clock[3]
    afternoon = re.search("([AP])M", clock[0].upper())
    hour = int(clock[1]) % 12 + 12 * (afternoon[1] == "P") if afternoon else int(clock[1])
    try:
        moment = datetime.fromisoformat(f"{found}T{hour:02}:{clock[2]}{zone}")
    except ValueError:
        raise ValueError("has no such time of day") from None
    return moment.astimezone(ZoneInfo("Europe/London")).date()
