"""The one place that talks to durable-rules.

It calls the package's C module directly: the Python host runs timer threads that race with callers and lose
matches. The engine sees only which tests passed, never a user's value, so its quirks with text, nulls and
numbers cannot arise. Past the limits below it can hang or crash, so packs are held to them at load.
"""

import json
import os
import sys
import threading
import weakref
from collections.abc import Sequence
from functools import cache
from importlib import import_module
from itertools import count
from typing import Any

# It fails once 65 sibling tests are true for one fact.
MAX_RULES = 60
# A fact may have 252 properties, and each test that passes is one.
MAX_TESTS = 200
MAX_TESTS_IN_RULE = 24

BUILD_FLAG = "-DPyEval_CallObject=PyObject_CallObject"
_MODULE = "durable_rules_engine"
_MATCHED = 0
_PRIMER = {"kind": "primer"}
# The C module is not thread-safe. Re-entrant, because garbage collection may free a ruleset at any moment.
_lock = threading.RLock()
_names = count()


@cache
def fault() -> str | None:
    """Why durable-rules cannot be used, if it cannot."""
    try:
        _engine()
    except ModuleNotFoundError:
        return "durable-rules is not installed"
    except ImportError as error:
        return f"durable-rules is installed and does not load ({error})"
    return None


def how_to_build() -> str:
    """In words, since each shell sets a variable in its own way."""
    variable = "CL" if sys.platform == "win32" else "CPPFLAGS"
    flag = f"set the environment variable {variable} to {BUILD_FLAG} and " if sys.version_info >= (3, 13) else ""
    command = "python -m pip install --force-reinstall --no-cache-dir --no-deps durable-rules==2.0.28"
    return f"It needs a C compiler and Python's headers. With those, {flag}run: {command}"


@cache
def _engine() -> Any:
    try:
        return import_module(_MODULE)
    except ImportError as error:
        if sys.platform == "win32" or "PyEval_CallObject" not in str(error):
            raise
    # Built without the flag, it names a function that Python 3.13 removed. Only callbacks that we never set call it.
    flags = sys.getdlopenflags()
    sys.setdlopenflags(os.RTLD_LAZY)
    try:
        return import_module(_MODULE)
    finally:
        sys.setdlopenflags(flags)


class Ruleset:
    """Rules that are each a set of numbered tests, all of which must pass."""

    def __init__(self, rules: Sequence[Sequence[int]]) -> None:
        # The constant first test keeps a rule from being empty, or matching the engine's own state: both hang it.
        conditions = [[{"kind": "row"}, *({f"t{test}": 1} for test in sorted(tests))] for tests in rules]
        self._definition = json.dumps(
            {
                f"r{position}": {"pri": position, "all": [{"m": {"$and": tests}}]}
                for position, tests in enumerate([*conditions, [_PRIMER]])
            }
        )
        self._handle: int | None = None

    def matches(self, passed: int) -> list[int]:
        """The position of every rule that matches, given a bit for each test that passed."""
        tests = "".join(f',"t{test}":1' for test in range(passed.bit_length()) if passed >> test & 1)
        with _lock:
            # Taken while in use: after any error, even Ctrl-C, the fact may still be asserted, so it is rebuilt.
            handle, self._handle = self._handle or self._create(), None
            fired = _fire(handle, f'{{"kind":"row"{tests}}}')
            self._handle = handle
        return fired

    def _create(self) -> int:
        handle: int = _engine().create_ruleset(f"ruleset{next(_names)}", self._definition)
        # The C module leaves two pointers unset until a rule has fired, and deleting the ruleset frees them.
        if _fire(handle, json.dumps(_PRIMER)):
            weakref.finalize(self, _delete, handle).atexit = False
        return handle


def _fire(handle: int, fact: str) -> list[int]:
    engine, fired = _engine(), set()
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
    with _lock:
        _engine().delete_state(handle, "0")
        _engine().delete_ruleset(handle)
