"""Keeps what is made of the shipped pack wherever Python keeps bytecode, since making it is much of every start."""

import hashlib
import pickle
import sys
from collections.abc import Callable
from contextlib import suppress
from importlib.util import cache_from_source
from pathlib import Path
from typing import TypeVar

T = TypeVar("T")
_MAKERS = ("core", "core/facts", "engine", "files/delimited", "reference", "reference/shipped", "reference/time_bands")
_SEAL_BYTES = hashlib.sha256().digest_size


def _place() -> tuple[Path, bytes] | None:
    """This Python's folder for the copies, and the hash of the code that makes them."""
    package = Path(__file__).parents[1]
    with suppress(OSError, NotImplementedError):
        sources = (path.read_bytes() for part in _MAKERS for path in sorted(package.glob(f"{part}/*.py")))
        return Path(cache_from_source(__file__)).with_suffix(".rules"), hashlib.sha256(b"".join(sources)).digest()
    return None


# Found on import, since an upgrade may replace the files of a process that is still running.
_PLACE = _place()


def compiled(name: str, source: bytes, make: Callable[[], T]) -> T:
    """`make` depends on `source` and _MAKERS alone. A stale or damaged copy fails its seal, and is made again."""
    if _PLACE is None:
        return make()
    folder, code = _PLACE
    path, made_of = folder / name.replace("/", "."), code + hashlib.sha256(source).digest()
    with suppress(OSError):
        kept = path.read_bytes()
        if kept[:_SEAL_BYTES] == hashlib.sha256(made_of + kept[_SEAL_BYTES:]).digest():
            # Whoever could write this file could as well write the bytecode beside it.
            found: T = pickle.loads(kept[_SEAL_BYTES:])
            return found
    made = make()
    if not sys.dont_write_bytecode:
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
            pickled = pickle.dumps(made)
            path.write_bytes(hashlib.sha256(made_of + pickled).digest() + pickled)
    return made
