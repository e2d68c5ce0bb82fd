"""The one place that talks to durable-rules.

It calls the package's C module directly: the Python host runs timer threads that race with callers and lose
matches. The engine sees only which tests passed, never a user's value, so its quirks with text, nulls and
numbers cannot arise. Past the limits below it can hang or crash, so packs are held to them at load.
"""

import json
import sys
import threading
import weakref
from collections.abc import Sequence
from functools import cache
from itertools import count
from typing import Any

from allocator.errors import DuosError

# It fails once 65 sibling tests are true for one fact.
MAX_RULES = 60
# A fact may have 252 properties, and each test that passes is one.
MAX_TESTS = 200
MAX_TESTS_IN_RULE = 24

BUILD_FLAG = "-DPyEval_CallObject=PyObject_CallObject"
_MATCHED = 0
# The C module is not thread-safe. Re-entrant, because garbage collection may free a ruleset at any moment.
_lock = threading.RLock()
_names = count()


@cache
def _engine() -> Any:
    try:
        import durable_rules_engine
    except ImportError as fault:
        version = f"{sys.version_info.major}.{sys.version_info.minor}"
        raise DuosError(
            f"durable-rules is missing or was not built for Python {version}. From Python 3.13 it needs a build flag:\n"
            f'  CPPFLAGS="{BUILD_FLAG}" python -m pip install --force-reinstall --no-cache-dir --no-deps '
            "durable-rules==2.0.28"
        ) from fault
    return durable_rules_engine


class Ruleset:
    """Rules that are each a set of numbered tests, all of which must pass."""

    def __init__(self, rules: Sequence[Sequence[int]]) -> None:
        # The constant first test keeps a rule from being empty, or matching the engine's own state: both hang it.
        self._definition = json.dumps(
            {
                f"r{position}": {
                    "pri": position,
                    "all": [{"m": {"$and": [{"kind": "row"}, *({f"t{test}": 1} for test in sorted(tests))]}}],
                }
                for position, tests in enumerate(rules)
            }
        )
        self._first_rule = sorted(set(rules[0])) if rules else []
        self._handle: int | None = None

    def matches(self, passed: int) -> list[int]:
        """The position of every rule that matches, given a bit for each test that passed."""
        with _lock:
            # Taken while in use: after any error, even Ctrl-C, the fact may still be asserted, so it is rebuilt.
            handle, self._handle = self._handle, None
            if handle is None:
                handle = self._create()
            fired = _fire(handle, [test for test in range(passed.bit_length()) if passed >> test & 1])
            self._handle = handle
        return fired

    def _create(self) -> int:
        handle: int = _engine().create_ruleset(f"ruleset{next(_names)}", self._definition)
        # Deleting a ruleset in which no rule has ever fired frees a pointer that was never set.
        if _fire(handle, self._first_rule):
            release = weakref.finalize(self, _delete, handle)
            release.atexit = False
        return handle


def _fire(handle: int, passed: Sequence[int]) -> list[int]:
    engine = _engine()
    tests = "".join(f',"t{test}":1' for test in passed)
    fact = f'{{"kind":"row"{tests}}}'
    fired = set()
    code, state = engine.assert_fact(handle, fact)
    if code == _MATCHED:
        started = engine.start_action_for_state(handle, state)
        action = started[1] if started else None
        while action:
            fired.add(int(action.split('"', 2)[1][1:]))
            action = engine.complete_and_start_action(handle, state)
        engine.retract_fact(handle, fact)
    return sorted(fired)


def _delete(handle: int) -> None:
    engine = _engine()
    with _lock:
        try:
            engine.delete_state(handle, "0")
        except engine.error:
            return
        engine.delete_ruleset(handle)
