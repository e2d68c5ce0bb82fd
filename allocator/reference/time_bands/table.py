"""Builds a table of time bands from its printed rows, and finds its gaps and overlaps."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import groupby

from allocator.core.days import MONTH_NAMES
from allocator.reference.model import TimeBands, Window
from allocator.reference.time_bands import phrases
from allocator.reference.time_bands.phrases import WEEK, WEEKDAY_NAMES, WHOLE_DAY, YEAR, Days, PhraseError

Row = tuple[str, Mapping[str, str], str]


def read_time_bands(rows: Sequence[Row], place: str, complete: bool) -> TimeBands:
    """Each row is its label, the times printed under each band, and its place.

    `complete` asks for a band at every half hour of the year. Two bands at once are a fault either way.
    """
    printed: list[tuple[Window, str]] = []
    remainders: list[Window] = []
    faults = []
    for label, times_by_band, row_place in rows:
        for band, times in times_by_band.items():
            if phrases.is_empty(times):
                continue
            try:
                windows = _windows(band, label, times)
            except PhraseError as error:
                faults.append(f"{row_place}: {error}")
                continue
            if phrases.is_remainder(label) or phrases.is_remainder(times):
                remainders += windows
            else:
                printed += [(window, row_place) for window in windows]
    unread = bool(faults)
    explicit = [window for window, _ in printed]
    printed += [(part, place) for window in remainders for part in _uncovered(window, explicit)]
    windows = [window for window, _ in printed]
    for gap in _uncovered(Window("", WEEK, frozenset(YEAR), WHOLE_DAY), windows) if complete else ():
        # What could not be read explains its own gap, but hardly days that no row was read for.
        if not unread or (printed and not any(gap.weekdays & window.weekdays for window in windows)):
            faults.append(f"{_beside(gap, printed) or place}: no band covers {describe(gap)}")
    faults += _overlaps(printed)
    return TimeBands(tuple(windows), place, tuple(dict.fromkeys(faults)))


def differences(ours: TimeBands, theirs: TimeBands) -> list[Window]:
    """When a band applies in `ours` but not in `theirs`, however each table is laid out."""
    by_band = {each.band: [other for other in theirs.windows if other.band == each.band] for each in ours.windows}
    return [part for window in ours.windows for part in _uncovered(window, by_band[window.band])]


def describe(window: Window) -> str:
    """For example "16:00-19:00, Monday to Friday, November to February"."""
    return ", ".join(describe_parts(window))


def describe_parts(window: Window) -> tuple[str, str, str]:
    """The times, weekdays and season in words."""
    times = " ".join(f"{_clock(first)}-{_clock(last + 1)}" for first, last in _runs(window.half_hours))
    weekdays = " and ".join(_span(WEEKDAY_NAMES[first], WEEKDAY_NAMES[last]) for first, last in _runs(window.weekdays))
    return times, weekdays, _season(window.days)


def _windows(band: str, label: str, times: str) -> list[Window]:
    clauses = ((WEEK, frozenset(YEAR)),) if phrases.is_remainder(label) else phrases.parse_days(label)
    half_hours = WHOLE_DAY if phrases.is_remainder(times) else phrases.parse_times(times)
    return [Window(band, weekdays, days, half_hours) for weekdays, days in clauses]


def _uncovered(whole: Window, windows: Collection[Window]) -> Iterator[Window]:
    """The parts of `whole` that none of `windows` covers."""
    seasons = [whole.days]
    for days in dict.fromkeys(window.days for window in windows):
        seasons = [part for season in seasons for part in (season & days, season - days) if part]
    merged: dict[tuple[frozenset[int], frozenset[int]], Days] = defaultdict(frozenset)
    for season in seasons:
        in_season = [window for window in windows if not season.isdisjoint(window.days)]
        weekdays_by_gap = defaultdict(set)
        for weekday in sorted(whole.weekdays):
            covered = (window.half_hours for window in in_season if weekday in window.weekdays)
            if gap := whole.half_hours.difference(*covered):
                weekdays_by_gap[gap].add(weekday)
        for gap, weekdays in weekdays_by_gap.items():
            merged[frozenset(weekdays), gap] |= season
    for (on, half_hours), days in merged.items():
        yield Window(whole.band, on, days, half_hours)


def _beside(gap: Window, printed: Sequence[tuple[Window, str]]) -> str | None:
    """The place of the times that border on a gap; else of the last, after which a row is missing."""
    edges = {(half_hour + step) % 48 for half_hour in gap.half_hours for step in (-1, 1)}
    for window, place in printed:
        if window.weekdays & gap.weekdays and window.days & gap.days and window.half_hours & edges:
            return place
    return printed[-1][1] if printed else None


def _overlaps(printed: Sequence[tuple[Window, str]]) -> Iterator[str]:
    for index, (one, one_place) in enumerate(printed):
        for other, other_place in printed[:index]:
            weekdays, half_hours = one.weekdays & other.weekdays, one.half_hours & other.half_hours
            if one.band != other.band and weekdays and half_hours and (days := one.days & other.days):
                when = describe(Window("", weekdays, days, half_hours))
                elsewhere = "" if other_place == one_place else f" ({other_place})"
                yield f"{one_place}: {one.band} overlaps {other.band}{elsewhere} at {when}"


def _runs(numbers: Iterable[int]) -> list[tuple[int, int]]:
    """The first and last of each run of consecutive numbers."""
    runs = [list(run) for _, run in groupby(enumerate(sorted(numbers)), lambda pair: pair[1] - pair[0])]
    return [(run[0][1], run[-1][1]) for run in runs]


def _clock(half_hour: int) -> str:
    return f"{half_hour // 2:02}:{half_hour % 2 * 30:02}"


def _span(first: str, last: str) -> str:
    return first if first == last else f"{first} to {last}"


def _season(days: Days) -> str:
    if len(days) == len(YEAR):
        return "all year"
    runs = _runs(index for index, day in enumerate(YEAR) if day in days)
    if len(runs) > 1 and runs[0][0] == 0 and runs[-1][1] == len(YEAR) - 1:
        runs = [*runs[1:-1], (runs[-1][0], runs[0][1])]
    spans = []
    for first, last in runs:
        whole_months = YEAR[first][1] == 1 and YEAR[(last + 1) % len(YEAR)][1] == 1
        ends = YEAR[first], YEAR[last]
        names = [("" if whole_months else f"{day} ") + MONTH_NAMES[month - 1] for month, day in ends]
        spans.append(_span(*names))
    return " and ".join(spans)
