"""An XLSX archive, looked over before calamine loads it.

Calamine allocates a sheet's whole rectangle, gives an error cell as a blank and hides number formats.
"""

import re
import zipfile
from dataclasses import dataclass, field
from posixpath import normpath
from xml.etree import ElementTree

from allocator.core.errors import InputError
from allocator.core.limits import MAX_ARCHIVE_MEMBERS, MAX_CELLS, MAX_EXPANSION, MAX_UNPACKED_BYTES

_SMALL_BYTES = 20_000_000
_CHUNK_BYTES = 4_000_000
# Only cells with content: one that is merely formatted closes its own tag.
_PLACE = re.compile(rb"""<(?:\w+:)?c\s(?:[^<>]*?\s)?r=["']([A-Za-z]{1,9})([0-9]{1,12})["'][^<>]*(?<!/)>""")
_CELL = re.compile(rb"<(?:\w+:)?c\s([^<>]*)(?<!/)>(.{0,9000}?)</(?:\w+:)?c>", re.DOTALL)
_ROW_END = re.compile(rb".*</(?:\w+:)?row>", re.DOTALL)
_ROW_NUMBER = re.compile(rb"""<(?:\w+:)?row\s(?:[^<>]*?\s)?r=["']([0-9]{1,12})["'][^<>]*>\s*<(?:\w+:)?c(?![^<>]*r=)""")
_VALUE = re.compile(rb"<(?:\w+:)?v>([^<]+)<")
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_ERROR = re.compile(rb"""t=["']e["']""")
_CODE_AS_NUMBER = re.compile(rb"[0-9]0{0,9}")
_SHARED_USE = re.compile(rb"""t=["']s["'][^<>]*>\s*<(?:\w+:)?v>([0-9]+)<""")
_SHARED_END = re.compile(rb"</(?:\w+:)?si>|<(?:\w+:)?si ?/>")
_LONG_TEXT_BYTES = 100


@dataclass
class Survey:
    rows: int = 0
    columns: int = 0
    # The bytes that long shared strings come to, once calamine has copied them into each cell that uses them.
    long_text: int = 0
    # What a cell shows, where calamine would say otherwise, by row and then column, both counted from 0.
    shown: dict[int, dict[int, str]] = field(default_factory=dict)


def check_archive(archive: zipfile.ZipFile, name: str) -> None:
    members = archive.infolist()
    if len(members) > MAX_ARCHIVE_MEMBERS:
        raise InputError(f"{name} holds {len(members):,} parts, and the limit is {MAX_ARCHIVE_MEMBERS:,}.")
    unpacked, packed = sum(m.file_size for m in members), sum(m.compress_size for m in members)
    if unpacked > min(MAX_UNPACKED_BYTES, max(_SMALL_BYTES, MAX_EXPANSION * packed)):
        raise InputError(
            f"{name} unpacks to {unpacked:,} bytes. The limit is {MAX_EXPANSION} times its size, "
            f"and {MAX_UNPACKED_BYTES:,} bytes in all. Save the sheet as CSV."
        )
    # zipfile stops at the size that a part declares, so a part that lies fails its checksum here.
    if archive.testzip() is not None:
        raise zipfile.BadZipFile


def sheet_parts(archive: zipfile.ZipFile) -> dict[str, str]:
    """Each sheet's file inside the archive."""
    targets = {link.get("Id"): link.get("Target", "") for link in _xml(archive, "xl/_rels/workbook.xml.rels")}
    parts = {}
    for sheet in _xml(archive, "xl/workbook.xml").iterfind(".//{*}sheet"):
        target = targets.get(next((value for key, value in sheet.items() if key.endswith("}id")), None), "")
        parts[sheet.get("name", "")] = target[1:] if target.startswith("/") else normpath(f"xl/{target}")
    return parts


def survey(archive: zipfile.ZipFile, part: str) -> Survey:
    found, rest = Survey(), b""
    scientific, lengths = _scientific_styles(archive), _long_strings(archive)
    with archive.open(part) as file:
        while chunk := file.read(_CHUNK_BYTES):
            data = rest + chunk
            whole_rows = _ROW_END.match(data)
            end = whole_rows.end() if whole_rows else max(0, len(data) - 10_000)
            _survey_rows(data[:end] if whole_rows else data, scientific, found)
            if lengths:
                found.long_text += sum(lengths.get(used, 0) for used in _SHARED_USE.findall(data, 0, end))
            rest = data[end:]
            if found.rows * found.columns > MAX_CELLS:
                return found
    _survey_rows(rest, scientific, found)
    return found


def _survey_rows(data: bytes, scientific: set[bytes], found: Survey) -> None:
    if places := _PLACE.findall(data):
        columns, rows = map(set, zip(*places, strict=True))
        found.columns = max(found.columns, *map(_column_number, columns))
        found.rows = max(found.rows, *map(int, rows))
    found.rows = max([found.rows, *map(int, _ROW_NUMBER.findall(data))])
    if not (_ERROR.search(data) or _FORMULA.search(data) or any(b's="%s"' % style in data for style in scientific)):
        return
    for cell in _CELL.finditer(data):
        if (shown := _shown(cell[1], cell[2], scientific)) and (place := _PLACE.match(cell[0])):
            found.shown.setdefault(int(place[2]) - 1, {})[_column_number(place[1]) - 1] = shown


def _shown(attributes: bytes, content: bytes, scientific: set[bytes]) -> str | None:
    value = _VALUE.search(content)
    if _ERROR.search(attributes):
        return value[1].decode(errors="replace") if value else "#VALUE!"
    if not value:
        return "#UNCALCULATED" if _FORMULA.search(content) and b't="str"' not in attributes else None
    # Typing the code 1E1 leaves the number 10, and only the format tells it from the code 010.
    style = re.search(rb'\bs="([0-9]+)"', attributes) if scientific else None
    if style and style[1] in scientific and b't="s' not in attributes and _CODE_AS_NUMBER.fullmatch(value[1]):
        return f"{int(value[1]):.2E}"
    return None


def _long_strings(archive: zipfile.ZipFile) -> dict[bytes, int]:
    """The length of each long shared string, by its number."""
    lengths: dict[bytes, int] = {}
    number, carried = 0, 0
    for part in (name for name in archive.namelist() if name.lower() == "xl/sharedstrings.xml"):
        with archive.open(part) as file:
            # Reading on to the end of a tag keeps each one whole.
            while chunk := file.read(_CHUNK_BYTES):
                while not chunk.endswith(b">") and b"<" in chunk[-20:] and (more := file.read(1)):
                    chunk += more
                *ended, rest = map(len, _SHARED_END.split(chunk))
                for length in ended:
                    if carried + length > _LONG_TEXT_BYTES:
                        lengths[b"%d" % number] = carried + length
                    number, carried = number + 1, 0
                carried += rest
    return lengths


def _scientific_styles(archive: zipfile.ZipFile) -> set[bytes]:
    if "xl/styles.xml" not in archive.namelist():
        return set()
    styles = _xml(archive, "xl/styles.xml")
    own = {form.get("numFmtId") for form in styles.iterfind(".//{*}numFmt") if "0E+0" in form.get("formatCode", "")}
    formats = enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
    return {b"%d" % index for index, style in formats if style.get("numFmtId") in {"11", "48", *own}}


def _xml(archive: zipfile.ZipFile, part: str) -> ElementTree.Element:
    if archive.getinfo(part).file_size > _SMALL_BYTES or b"<!DOCTYPE" in (data := archive.read(part)):
        raise zipfile.BadZipFile
    return ElementTree.fromstring(data)


def _column_number(letters: bytes) -> int:
    number = 0
    for letter in letters.upper():
        number = number * 26 + letter - ord("A") + 1
    return number
