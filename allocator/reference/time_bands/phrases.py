"""The words in which schedules say when a band applies. A word that is not understood is refused, never skipped."""

import re
from datetime import date, timedelta
from functools import lru_cache

from allocator.core.days import MONTH_NAMES, MONTH_NUMBERS
from allocator.core.errors import InputError

Days = frozenset[tuple[int, int]]

_LEAP_YEAR = [date(2024, 1, 1) + timedelta(offset) for offset in range(366)]
YEAR = tuple((day.month, day.day) for day in _LEAP_YEAR)
WEEK = frozenset(range(7))
WHOLE_DAY = frozenset(range(48))
WEEKDAY_NAMES = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
_LONGEST_PHRASE = 500

_WEEKDAY = r"\b(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:days?)?\b"
_MONTH = r"\b(?:" + "|".join(f"{name[:3]}(?:{name[3:]})?".lower() for name in MONTH_NAMES) + r"|sept)\b"
_DATE = rf"(?:\b([0-9]{{1,2}})(?:st|nd|rd|th)? (?:of )?)?({_MONTH})"
_WEEKDAY_SPAN = re.compile(rf"({_WEEKDAY})(?: to ({_WEEKDAY}))?")
_DATE_SPAN = re.compile(rf"{_DATE}(?: to {_DATE})?")
_WEEKDAY_RUN = re.compile(rf"({_WEEKDAY}(?: (?:to |and )?{_WEEKDAY})*)")
_FILLER = re.compile(r"\b(?:all year(?: round)?|inclusive|incl?|and|from|in|during|only|the|months?|of)\b")
_SYNONYMS = (
    (r"\b(?:including|incl?) (?:bank|public) holidays\b", ""),
    (r"\bweekdays?\b", "monday to friday"),
    (r"\bweekends?\b", "saturday to sunday"),
    (r"\b(?:every ?day|all days|all week|daily)\b", "monday to sunday"),
)
_REMAINDER = re.compile(r"(?:at )?(?:all )?other(?: times| periods)?")
_CLOCK = r"([0-9]{1,2})[:.]?([0-9]{2})(?::00)?"
_CLOCK_SPAN = re.compile(rf"(?<![0-9:.]){_CLOCK} ?(?:hrs )?to ?{_CLOCK}(?![0-9])(?: ?hrs)?")


class PhraseError(InputError):
    """Days or times that cannot be read."""


def is_remainder(text: str) -> bool:
    """Whether the text says "all other times"."""
    return bool(_REMAINDER.fullmatch(" ".join(text.lower().split())))


def is_empty(times: str) -> bool:
    return " ".join(times.lower().split()) in ("", "0", "`", "-", "–", "n/a", "none")


@lru_cache(maxsize=512)
def parse_days(label: str) -> tuple[tuple[frozenset[int], Days], ...]:
    """Each pair of weekdays and days of the year that a row's label names."""
    text = _words(label, r"[(),;.&/:*]")
    for phrase, meaning in _SYNONYMS:
        text = re.sub(phrase, meaning, text)
    before, *runs = _WEEKDAY_RUN.split(" ".join(text.split()))
    if not runs:
        if not text:
            raise PhraseError("the times have no days beside them")
        return ((WEEK, _season(before, label)),)
    if len(runs) == 2:
        return ((_weekdays(runs[0]), _season(f"{before} {runs[1]}", label)),)
    if before.strip():  # with several runs of weekdays, it is unclear which a leading season belongs to
        raise PhraseError(f"{_shown(label)} cannot be read as days and months")
    return tuple((_weekdays(run), _season(season, label)) for run, season in zip(runs[::2], runs[1::2], strict=True))


@lru_cache(maxsize=512)
def parse_times(times: str) -> frozenset[int]:
    """The half hours of the clock day. A span that passes midnight covers both ends of the same day."""
    text = _words(times, r"[,;&/]|\band\b")
    if text in ("all day", "all times"):
        return WHOLE_DAY
    if not text or _CLOCK_SPAN.sub("", text).strip():
        raise PhraseError(f"{_shown(times)} cannot be read as times")
    half_hours: set[int] = set()
    for start_hour, start_minute, end_hour, end_minute in _CLOCK_SPAN.findall(text):
        start = int(start_hour) * 60 + int(start_minute)
        # Some print the last minute inside the span: 16:00 - 19:59.
        end = int(end_hour) * 60 + int(end_minute) + (end_minute in ("29", "59"))
        if start % 30 or end % 30 or max(start, end) > 1440 or max(start_minute, end_minute) > "59":
            raise PhraseError(f"{_shown(times)} does not start and end on half hours of the day")
        if start == end != 0:
            raise PhraseError(f"{_shown(times)} ends when it starts")
        first, last = start // 30 % 48, end // 30
        half_hours.update(range(first, last) if first < last else (*range(first, 48), *range(last)))
    return frozenset(half_hours)


def _words(text: str, punctuation: str) -> str:
    if len(text) > _LONGEST_PHRASE:
        raise PhraseError(f"{_shown(text)} is too long to be days or times")
    if "[" in text:
        raise PhraseError(f"{_shown(text)} is an unfilled template")
    return " ".join(re.sub(r"[-\u2010\u2011–—−]", " to ", re.sub(punctuation, " ", text.lower())).split())


def _shown(text: str) -> str:
    return repr(" ".join(text.split())[:120])


def _weekdays(run: str) -> frozenset[int]:
    numbers = {name[:3].lower(): number for number, name in enumerate(WEEKDAY_NAMES)}
    spans = [(numbers[first[:3]], numbers[(last or first)[:3]]) for first, last in _WEEKDAY_SPAN.findall(run)]
    return frozenset((first + step) % 7 for first, last in spans for step in range((last - first) % 7 + 1))


def _season(text: str, label: str) -> Days:
    main, *changes = re.split(r"\b(excluding|except|plus|including)\b", text)
    days = _dates(main, label) or frozenset(YEAR)
    for word, phrase in zip(changes[::2], changes[1::2], strict=True):
        if not (dates := _dates(phrase, label)):
            raise PhraseError(f"{_shown(label)} cannot be read as days and months")
        days = days - dates if word in ("excluding", "except") else days | dates
    return days


def _dates(text: str, label: str) -> Days:
    if _FILLER.sub("", _DATE_SPAN.sub("", text)).strip():
        raise PhraseError(f"{_shown(label)} cannot be read as days and months")
    days: set[tuple[int, int]] = set()
    for first_day, first_month, last_day, last_month in _DATE_SPAN.findall(text):
        if not last_month:
            last_day, last_month = first_day, first_month
        first, last = _positions(first_day, first_month), _positions(last_day, last_month)
        if not first or not last:
            raise PhraseError(f"{_shown(label)} names a date that does not exist")
        start, end = first[0], last[-1] + 1
        days.update(YEAR[start:end] if start < end else YEAR[start:] + YEAR[:end])
    return frozenset(days)


def _positions(day: str, month: str) -> list[int]:
    """Where in YEAR a date lies, or each day of a month."""
    number = MONTH_NUMBERS[month[:3]]
    return [index for index, (m, d) in enumerate(YEAR) if m == number and (not day or d == int(day))]
