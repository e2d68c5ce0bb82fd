"""Keeps the shipped pack's parsed YAML wherever Python keeps bytecode, since parsing is much of every start."""

import hashlib
import marshal
import sys
from contextlib import suppress
from functools import cache
from importlib.util import cache_from_source
from pathlib import Path

from allocator.engine import documents
from allocator.engine.documents import Document, read_document

_SEAL_BYTES = hashlib.sha256().digest_size


def parsed_once(name: str, content: bytes) -> Document:
    """A copy that is stale, damaged or half written fails its seal, and the file is parsed again."""
    try:
        folder, parser = _place()
    except (OSError, NotImplementedError):
        return read_document(name, content)
    path = folder / name.replace("/", ".")

    def seal(parsed: bytes) -> bytes:
        return hashlib.sha256(b"".join((parser, hashlib.sha256(content).digest(), parsed))).digest()

    with suppress(OSError):
        kept = path.read_bytes()
        if kept[:_SEAL_BYTES] == seal(kept[_SEAL_BYTES:]):
            return Document(name, *marshal.loads(kept[_SEAL_BYTES:]))
    document = read_document(name, content)
    if not sys.dont_write_bytecode:
        with suppress(OSError):
            parsed = marshal.dumps((document.data, document.lines))
            folder.mkdir(parents=True, exist_ok=True)
            path.write_bytes(seal(parsed) + parsed)
    return document


@cache
def _place() -> tuple[Path, bytes]:
    """This Python's folder for the copies, and the hash of the parser that makes them."""
    parser = Path(documents.__file__)
    return Path(cache_from_source(str(parser))).with_suffix(".rules"), hashlib.sha256(parser.read_bytes()).digest()
