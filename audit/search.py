"""Finding decisions, newest first."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from audit.codec import KEY, Decision, decode_decision
from audit.errors import DamagedError
from audit.index import UNINDEXED
from audit.record import Page, RunRecord, Segment
from audit.view import View

Match = Callable[[Mapping[str, Any]], bool]


class Found(NamedTuple):
    """`fields` has the key and the run's listed fields; `Trail.decision` gives the rest."""

    id: str
    run: RunRecord
    fields: Decision


def find_runs(view: View, key: int | None, run_id: str | None, kinds: Sequence[str]) -> Iterator[RunRecord]:
    """The runs that may hold the key: those whose pages are known to, and all that have segments."""
    if run_id is not None:
        record = view.run(run_id)
        return iter([record] if record.kind in kinds or not kinds else [])
    conditions, values = ["1"], []
    if key is not None:
        conditions.append("seq IN (SELECT seq FROM keys WHERE key = ? UNION SELECT seq FROM runs WHERE has_segments)")
        values.append(str(key))
    if kinds:
        conditions.append(f"kind IN ({', '.join('?' * len(kinds))})")
        values += kinds
    return view.runs(" AND ".join(conditions), values)


def find_in_run(view: View, record: RunRecord, key: int | None, match: Match | None) -> Iterator[Found]:
    indexed: list[int] = []
    if key is not None:
        query = "SELECT number FROM keys WHERE key = ? AND seq = ? ORDER BY number DESC"
        indexed = [number for (number,) in view.connection.execute(query, (str(key), record.seq))]
    for part in reversed(record.parts):
        if isinstance(part, Segment):
            found = _in_segment(view, record, part, key, match)
        else:
            numbers = range(part.first + part.size - 1, part.first - 1, -1)
            wanted = numbers if key is None else [number for number in indexed if number in numbers]
            found = _in_page(view, record, part, wanted, key)
        for number, fields in found:
            if match is None or match(fields):
                yield Found(record.decision_id(number), record, fields)


def _in_page(
    view: View, record: RunRecord, page: Page, numbers: Sequence[int], key: int | None
) -> Iterator[tuple[int, Decision]]:
    lines = view.lines(record, page) if numbers else []
    for number in numbers:
        decision = decode_decision(lines[number - page.first])
        if key is not None and decision.get(KEY) != key:
            raise DamagedError(f"The index of keys has been changed: it leads to {record.decision_id(number)}.")
        yield number, {name: decision[name] for name in (KEY, *record.listed) if name in decision}


def _in_segment(
    view: View, record: RunRecord, segment: Segment, key: int | None, match: Match | None
) -> Iterator[tuple[int, Decision]]:
    with view.index(record, segment) as index:
        if key is None:
            labels = range(segment.labels)
            entries = index.with_labels({label for label in labels if match is None or match(index.label(label))})
        else:
            entries = reversed(list(index.with_key(key)))
        large_keys = None
        for position, entry_key, label in entries:
            actual: int | None = entry_key
            if entry_key == UNINDEXED:
                if large_keys is None:
                    from audit import frames

                    large_keys = frames.unindexed_keys(view.parquet(record, segment, "rows"))
                actual = large_keys.get(position)
            if key is None or actual == key:
                yield segment.first + position, ({} if actual is None else {KEY: actual}) | index.label(label)
