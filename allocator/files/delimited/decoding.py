"""A text file in any common encoding, as blocks of whole UTF-8 lines that end in a line feed."""

import codecs
from collections.abc import Iterator
from pathlib import Path

from allocator.core.errors import InputError
from allocator.core.limits import MAX_LINE_BYTES
from allocator.files.tables.grids import warn


def wide_encoding(start: bytes) -> str | None:
    """The encoding of a file that starts so, if it takes more than one byte for a digit."""
    if start.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    pairs = min(len(start), 200) // 2
    even, odd = start[: 2 * pairs : 2].count(0), start[1 : 2 * pairs : 2].count(0)
    if max(even, odd) > 0.7 * pairs and min(even, odd) < 0.1 * pairs:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def text_blocks(path: Path, name: str, encoding: str | None, size: int, warnings: list[str]) -> Iterator[bytes]:
    """Blocks of about `size` bytes. The last one lacks its line feed if the file does."""
    rest = b""
    for chunk in _chunks(path, name, encoding, size):
        data = rest + chunk
        # A carriage return at the very end may be half of a pair.
        end = max(data.rfind(b"\n"), data.rfind(b"\r", max(0, len(data) - MAX_LINE_BYTES - 1), -1)) + 1
        block, rest = data[:end], data[end:]
        if len(rest) > MAX_LINE_BYTES:
            raise _too_long(name)
        if block:
            yield _tidied(block, name, warnings)
    if rest:
        yield _tidied(rest, name, warnings)


def _chunks(path: Path, name: str, encoding: str | None, size: int) -> Iterator[bytes]:
    with path.open("rb") as file:
        start = file.read(200)
        encoding = encoding or wide_encoding(start)
        file.seek(3 if start.startswith(codecs.BOM_UTF8) else 0)
        if encoding is None:
            yield from iter(lambda: file.read(size), b"")
            return
        decoder = codecs.getincrementaldecoder(encoding)()
        try:
            while chunk := file.read(size):
                yield decoder.decode(chunk).encode()
            yield decoder.decode(b"", final=True).encode()
        except UnicodeError:
            raise InputError(f"{name} is not whole {encoding} text. Save it again as CSV UTF-8.") from None


def _tidied(block: bytes, name: str, warnings: list[str]) -> bytes:
    if b"\r" in block:
        block = block.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    start = 0
    while len(block) - start > MAX_LINE_BYTES:
        start = block.rfind(b"\n", start, start + MAX_LINE_BYTES + 1) + 1
        if not start:
            raise _too_long(name)
    if block.isascii() or _is_utf8(block):
        return block
    warn(warnings, f"{name}: lines that are not UTF-8 were read as Windows-1252. --encoding names another encoding.")
    # Line by line, because files get appended to by different programs.
    lines = block.split(b"\n")
    return b"\n".join(line if _is_utf8(line) else line.decode("cp1252", "replace").encode() for line in lines)


def _is_utf8(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return True


def _too_long(name: str) -> InputError:
    return InputError(f"{name} has a line of more than {MAX_LINE_BYTES:,} bytes, which is the limit.")
