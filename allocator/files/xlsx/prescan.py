"""An XLSX archive, looked over before calamine loads it.

Calamine allocates a sheet's whole rectangle, so two far-apart cells can exhaust memory. It hides number formats. It
gives an error, or a formula that was never calculated, as a blank, which in a schedule would mean "no charge".
"""

import re
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from operator import itemgetter
from posixpath import join, normpath
from xml.etree import ElementTree

from allocator.files.xlsx.addresses import address, column_number

WORKBOOK_PART = "xl/workbook.xml"
_SMALL_BYTES = 20_000_000
_CHUNK_BYTES = 4_000_000
_LONGEST_CELL_BYTES = 1_000_000
_LONGEST_TAG_BYTES = 10_000
_LONG_TEXT_BYTES = 100
# Up to this, the most that a sheet could hold stands for what it does hold, which saves a search.
_HARMLESS_TEXT_BYTES = 50_000_000

_PREFIX = re.compile(rb"(</?)[\w.-]+:")
_ADDRESS = rb"""\sr\s*=\s*["']([A-Za-z]{0,9})([0-9]{1,12})["']"""
# The same as [^<>], which is slower to match.
_IN_A_TAG = rb"[\x00-;=?-\xff]"
# Only cells with content: one that is merely formatted closes its own tag. A cell need not have an address.
_FILLED = re.compile(rb"<c(?=[\s>])(?=%s*+(?<!/)>)(?:[^<>]*?%s)?+" % (_IN_A_TAG, _ADDRESS))
_ROW_OR_CELL = re.compile(rb"""<(row|c)(?=[\s/>])((?:[^<>"']++|"[^"<]*+"|'[^'<]*+')*+)""")
_CELL = re.compile(rb"<c(\s[^<>]*+)(?<!/)>((?:[^<]++|<(?!/?c[\s>]))*+)")
_NO_VALUE = re.compile(rb'<f(?<!t="str"><f)[^<>]*+>(?:[^<]*+</f>)?+(?!<v>[^<])')
_ERROR = re.compile(rb"""t=["']e["']""")
_VALUE = re.compile(rb"<v(?:\s[^<>]*+)?(?<!/)>([^<]+)")
_CODE_AS_NUMBER = re.compile(rb"[0-9]0{0,9}")
_SHARED_USE = re.compile(rb"""t=["']s["'][^<>]*>\s*<v>([0-9]+)<""")
_SHARED_END = re.compile(rb"</si\s*>|<si ?/>")


@dataclass
class SheetSurvey:
    rows: int = 0
    columns: int = 0
    # The bytes that long shared strings come to, once calamine has copied them into each cell that uses them.
    long_text: int = 0
    # What they would come to if every filled cell used the longest.
    most_text: int = 0
    # What a cell shows, where calamine would say otherwise, by row and then column, both counted from 0.
    shown: dict[int, dict[int, str]] = field(default_factory=dict)


class Surveyor:
    """Raises BadZipFile for what no spreadsheet program writes."""

    def __init__(self, archive: zipfile.ZipFile, scientific_codes: bool) -> None:
        self._archive = archive
        self._members = {member.filename.lower(): member for member in archive.infolist()}
        if len(self._members) < len(archive.infolist()):
            raise zipfile.BadZipFile("it holds one part twice")
        self._parts = self._sheet_parts()
        # Calamine trusts no declared size. zipfile stops at it, so a part that lies fails its checksum here.
        # A sheet is left for its survey, which comes before it is loaded, so that none is expanded twice.
        sheets = {part for part in map(str.lower, self._parts.values()) if part.startswith("xl/worksheets/")}
        for part in self._members.keys() - sheets:
            with archive.open(self._members[part]) as file:
                while file.read(_CHUNK_BYTES):
                    pass
        self._lengths = self._long_strings()
        self._scientific = self._scientific_styles() if scientific_codes else set()
        # Searching for these is much quicker than looking at every cell.
        self._signs = [_ERROR, _NO_VALUE, *(re.compile(b's="%s"' % style) for style in self._scientific)]

    def survey(self, sheet: str, most_cells: int) -> SheetSurvey:
        """It stops early once the sheet is known to span more than `most_cells`."""
        part = self._parts[sheet]
        found = self._survey(self._pieces(part), most_cells) or self._survey(_addressed(self._pieces(part)), most_cells)
        if found is None:
            raise zipfile.BadZipFile("a cell has no place")
        return found

    def _survey(self, pieces: Iterable[bytes], most_cells: int) -> SheetSurvey | None:
        """None if a cell has no address."""
        found, longest = SheetSurvey(), max(self._lengths.values(), default=_LONG_TEXT_BYTES)
        for data in pieces:
            if places := _FILLED.findall(data):
                columns, rows = (set(map(itemgetter(part), places)) for part in (0, 1))
                if b"" in columns:
                    return None
                found.columns = max(found.columns, *(column_number(letters.decode()) + 1 for letters in columns))
                found.rows = max(found.rows, *map(int, rows))
                found.most_text += len(places) * longest
            if found.rows * found.columns > most_cells:
                break
            if found.most_text <= _HARMLESS_TEXT_BYTES:
                found.long_text = found.most_text
            elif self._lengths:
                found.long_text += sum(filter(None, map(self._lengths.get, _SHARED_USE.findall(data))))
            for sign in (sign for pattern in self._signs for sign in pattern.finditer(data)):
                if (start := data.rfind(b"<c", max(sign.start() - _LONGEST_TAG_BYTES, 0), sign.start())) < 0:
                    continue
                cell, place = _CELL.match(data, start), _FILLED.match(data, start)
                if cell and place and (shown := _shown(cell[1], cell[2], self._scientific)):
                    found.shown.setdefault(int(place[2]) - 1, {})[column_number(place[1].decode())] = shown
        return found

    def _pieces(self, part: str) -> Iterator[bytes]:
        """A part's XML without namespace prefixes, cut between cells where it can be, and never inside a tag."""
        rest = b""
        with self._archive.open(self._members[part.lower()]) as file:
            while chunk := file.read(_CHUNK_BYTES):
                data = rest + chunk
                if re.search(rb":(?:c|row|si|v|f)[\s/>]", data):
                    data = _PREFIX.sub(rb"\1", data)
                last_cell = max(data.rfind(start, -_LONGEST_CELL_BYTES) for start in (b"<c ", b"<c>"))
                end = last_cell if last_cell >= 0 else max(data.rfind(b"<"), 0)
                if len(rest := data[end:]) > _SMALL_BYTES:
                    raise zipfile.BadZipFile(f"{part} is not ordinary XML")
                yield data[:end]
        yield rest

    def _sheet_parts(self) -> dict[str, str]:
        """Each sheet's file inside the archive."""
        targets = {link.get("Id"): link.get("Target", "") for link in self._xml("xl/_rels/workbook.xml.rels")}
        parts = {}
        for sheet in self._xml(WORKBOOK_PART).iterfind(".//{*}sheet"):
            link = next((value for key, value in sheet.items() if key.endswith("}id")), None)
            if sheet.get("name", "") in parts:
                raise zipfile.BadZipFile("two sheets have one name")
            parts[sheet.get("name", "")] = normpath(join("/xl", targets.get(link, ""))).lstrip("/")
        return parts

    def _long_strings(self) -> dict[bytes, int]:
        """The length of each long shared string, by its number."""
        lengths: dict[bytes, int] = {}
        number, carried = 0, 0
        for data in self._pieces("xl/sharedstrings.xml") if "xl/sharedstrings.xml" in self._members else ():
            *ended, rest = map(len, _SHARED_END.split(data))
            for length in ended:
                if carried + length > _LONG_TEXT_BYTES:
                    lengths[b"%d" % number] = carried + length
                number, carried = number + 1, 0
            carried += rest
        return lengths

    def _scientific_styles(self) -> set[bytes]:
        if "xl/styles.xml" not in self._members:
            return set()
        styles = self._xml("xl/styles.xml")
        own = {form.get("numFmtId") for form in styles.iterfind(".//{*}numFmt") if "0E+0" in form.get("formatCode", "")}
        formats = enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
        return {b"%d" % index for index, style in formats if style.get("numFmtId") in {"11", "48", *own}}

    def _xml(self, part: str) -> ElementTree.Element:
        member = self._members[part]
        if member.file_size > _SMALL_BYTES or b"<!DOCTYPE" in (data := self._archive.read(member)):
            raise zipfile.BadZipFile(f"{part} is too large, or declares a document type")
        return ElementTree.fromstring(data)


def _addressed(pieces: Iterable[bytes]) -> Iterator[bytes]:
    """With an address on every cell. A row or a cell that has none follows the one before it."""
    row = column = -1

    def with_address(tag: re.Match[bytes]) -> bytes:
        nonlocal row, column
        own = re.search(_ADDRESS, tag[2])
        if tag[1] == b"row":
            row, column = int(own[2]) - 1 if own else row + 1, -1
            return tag[0]
        column = column_number(own[1].decode()) if own and own[1] else column + 1
        return b'<c r="%s"%s' % (address(int(own[2]) - 1 if own else max(row, 0), column).encode(), tag[2])

    return (_ROW_OR_CELL.sub(with_address, data) for data in pieces)


def _shown(attributes: bytes, content: bytes, scientific: set[bytes]) -> str | None:
    value = _VALUE.search(content)
    if _ERROR.search(attributes):
        return value[1].decode(errors="replace") if value else "#VALUE!"
    if not value:
        # A formula whose result is empty text is a true blank.
        return "#UNCALCULATED" if b"<f" in content and b't="str"' not in attributes else None
    # Typing the code 1E1 leaves the number 10, and only the format tells it from the code 010.
    style = re.search(rb'\bs="([0-9]+)"', attributes) if scientific else None
    if style and style[1] in scientific and b't="s' not in attributes and _CODE_AS_NUMBER.fullmatch(value[1]):
        return f"{int(value[1]):.2E}"
    return None
