"""A segment's index: which rows have a key, and the few fields (the label) that a listing shows of each.

It is read a page at a time, without Polars, so that one key's history across a thousand runs is quick. The file is a
directory followed by pages. The run's record holds the directory's hash, and the directory holds each page's.
"""

import hashlib
import struct
import zlib
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from typing import BinaryIO, NamedTuple

from audit.codec import LINES_PER_PAGE, Decision, decode_decision, digest_of
from audit.errors import DamagedError
from audit.record import Segment

# An entry is one 64-bit number: the key, then the row's position. So sorting the entries is all it takes to index.
POSITIONS = 1 << 20
# Stands for a key that is null or too large for an entry; only the row itself can say which.
UNINDEXED = (1 << 44) - 1
ENTRIES_PER_PAGE = 512
MOST_SHORT_LABELS = 1 << 16

# Of each page: its first entry, its offset after the directory, its length and its SHA-256.
_LINE = struct.Struct("<QII32s")


class Entry(NamedTuple):
    position: int
    key: int
    label: int


def key_pages(count: int, entries: bytes, labels: bytes) -> list[bytes]:
    """Each page is some sorted entries, followed by the number of each one's label."""
    width = len(labels) // count
    spans = [(start, start + ENTRIES_PER_PAGE) for start in range(0, count, ENTRIES_PER_PAGE)]
    return [entries[8 * start : 8 * end] + labels[width * start : width * end] for start, end in spans]


def assemble(key_pages: Sequence[bytes], label_pages: Iterable[bytes]) -> tuple[bytes, str]:
    """The index file and the hash of its directory."""
    pages = [*key_pages, *map(zlib.compress, label_pages)]
    directory, offset = bytearray(), 0
    for number, page in enumerate(pages):
        first = int.from_bytes(page[:8], "little") if number < len(key_pages) else 0
        directory += _LINE.pack(first, offset, len(page), hashlib.sha256(page).digest())
        offset += len(page)
    return b"".join([directory, *pages]), digest_of(bytes(directory))


class Index:
    def __init__(self, file: BinaryIO, segment: Segment, what: str) -> None:
        self._file, self._segment, self._what = file, segment, what
        self._start = _LINE.size * (segment.key_pages + -(-segment.labels // LINES_PER_PAGE))
        directory = file.read(self._start)
        self._require(digest_of(directory) == segment.directory)
        self._directory = list(_LINE.iter_unpack(directory))
        self._label_pages: dict[int, list[bytes]] = {}

    def with_key(self, key: int) -> Iterator[Entry]:
        low = min(key, UNINDEXED) * POSITIONS
        high = low + POSITIONS
        firsts = [line[0] for line in self._directory[: self._segment.key_pages]]
        for number in range(max(bisect_left(firsts, low) - 1, 0), bisect_left(firsts, high)):
            entries, labels = self._key_page(number)
            for at in range(bisect_left(entries, low), bisect_left(entries, high)):
                yield Entry(entries[at] % POSITIONS, entries[at] // POSITIONS, labels[at])

    def with_labels(self, wanted: set[int]) -> Iterator[Entry]:
        """Last row first."""
        found: list[int] = []
        for number in range(self._segment.key_pages if wanted else 0):
            # Whole numbers sort several times faster than tuples, and there may be a million.
            found += [
                (entry % POSITIONS) << 64 | (entry // POSITIONS) << 20 | label
                for entry, label in zip(*self._key_page(number), strict=True)
                if label in wanted
            ]
        found.sort(reverse=True)
        return (Entry(packed >> 64, packed >> 20 & UNINDEXED, packed % POSITIONS) for packed in found)

    def label(self, label: int) -> Decision:
        number, line = divmod(label, LINES_PER_PAGE)
        if number not in self._label_pages:
            self._label_pages[number] = zlib.decompress(self._page(self._segment.key_pages + number)).split(b"\n")
        return decode_decision(self._label_pages[number][line])

    def check(self) -> None:
        for number in range(len(self._directory)):
            self._page(number)
        self._require(not self._file.read(1))

    def _key_page(self, number: int) -> tuple[Sequence[int], Sequence[int]]:
        page, code = self._page(number), "H" if self._segment.labels <= MOST_SHORT_LABELS else "I"
        count = len(page) // struct.calcsize(f"<Q{code}")
        return struct.unpack_from(f"<{count}Q", page), struct.unpack_from(f"<{count}{code}", page, 8 * count)

    def _page(self, number: int) -> bytes:
        _, offset, length, digest = self._directory[number]
        self._file.seek(self._start + offset)
        page = self._file.read(length)
        self._require(hashlib.sha256(page).digest() == digest)
        return page

    def _require(self, intact: bool) -> None:
        if not intact:
            raise DamagedError(f"{self._what} has been changed.")
