"""Opens a workbook. Calamine reads the cells; the XML is looked over first for what Calamine would get wrong.

Calamine lays a sheet out in full, so two far-apart cells can exhaust memory, and it gives an error value or a
formula that was never calculated as a blank, which in a schedule means "no charge".
"""

import io
import posixpath
import re
from xml.etree import ElementTree

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from allocator.core.errors import InputError
from allocator.files import archives
from allocator.reference.workbooks.sheet import Sheet, column_number

MAX_EXPANDED_BYTES = 128 * archives.MIB
MAX_CELLS = 1_000_000
MAX_SHEETS = 300
_MAX_TEXT_BYTES = 512 * archives.MIB
WORKBOOK_PART = "xl/workbook.xml"

_PREFIX = re.compile(rb"(</?)[\w.-]+:")
_FILLED_CELL = re.compile(rb"<c(\s[^<>]*+|)(?<!/)>")
_ADDRESS = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]{0,9})([0-9]{1,12})""")
_ERROR_CELL = re.compile(rb"""<c(\s[^<>]*?\bt=["']e["'][^<>]*+)>(?:<f[^<>]*+>(?:[^<]*+</f>)?)?<v>([^<]*+)""")
_UNCALCULATED_CELL = re.compile(rb"<c(\s[^<>]*+)><f[^<>]*+>(?:[^<]*+</f>)?(?:<v ?/>|<v></v>)?</c>")


class Workbook:
    def __init__(self, file: str, content: bytes) -> None:
        self.file = file
        self._archive = archives.open_archive(io.BytesIO(content))
        archives.Allowance(MAX_EXPANDED_BYTES).spend(self._archive.infolist())
        self._members = {member.filename.lower(): member for member in self._archive.infolist()}
        if len(self._members) < len(self._archive.infolist()):
            raise InputError("It is damaged: it holds one part twice.")
        self._parts = self._sheet_parts()
        self._longest_text = max(map(len, self._read("xl/sharedstrings.xml").split(b"si>")))
        for name in self._members:  # Calamine reads these as it opens the file, and trusts no declared size
            if name.endswith(("styles.xml", ".rels")):
                self._read(name)
        try:
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        except CalamineError as error:
            raise InputError(f"It cannot be opened as a workbook ({error}).") from error
        sheets = [sheet for sheet in self._book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        if len(sheets) > MAX_SHEETS:
            raise InputError(f"It has more than {MAX_SHEETS} sheets.")
        self.names = [sheet.name for sheet in sheets]
        self.hidden = {sheet.name for sheet in sheets if sheet.visible != SheetVisibleEnum.Visible}
        self._sheets: dict[str, Sheet] = {}
        self._cells = 0

    def sheet(self, name: str) -> Sheet:
        if name not in self._sheets:
            self._sheets[name] = self._load(name)
        return self._sheets[name]

    def _load(self, name: str) -> Sheet:
        xml = self._read(self._parts.get(name, ""))
        if not xml:
            raise InputError(f"It is damaged: sheet '{name}' is missing.")
        if re.search(rb":(?:c|row)[\s>]", xml):
            xml = _PREFIX.sub(rb"\1", xml)
        filled = _FILLED_CELL.findall(xml)
        rows, columns = _extent(xml, filled)
        self._cells += rows * columns
        if rows * columns > MAX_CELLS or self._cells > 4 * MAX_CELLS:
            raise InputError(
                f"Sheet '{name}' spreads over {rows:,} rows and {columns:,} columns; the limit is {MAX_CELLS:,} cells "
                f"a sheet and {4 * MAX_CELLS:,} a workbook. Delete any stray cell far from the tables."
            )
        if len(filled) * self._longest_text > _MAX_TEXT_BYTES:
            raise InputError(f"Sheet '{name}' may hold more than {_MAX_TEXT_BYTES // archives.MIB} MiB of text.")
        try:
            cells = self._book.get_sheet_by_name(name).to_python(skip_empty_area=False)
        except (CalamineError, ValueError, OverflowError) as error:
            raise InputError(f"Sheet '{name}' cannot be read ({error}).") from error
        sheet = Sheet(self.file, name, cells)
        for attributes, text in _valueless(xml):
            if address := _ADDRESS.search(attributes):
                sheet.put(int(address[2]) - 1, column_number(address[1].decode()), text)
        return sheet

    def _read(self, part: str) -> bytes:
        member = self._members.get(part.lower())
        return archives.read_member(self._archive, member) if member else b""

    def _sheet_parts(self) -> dict[str, str]:
        targets = {link.get("Id"): link.get("Target", "") for link in self._tree("xl/_rels/workbook.xml.rels")}
        parts = {}
        for sheet in self._tree(WORKBOOK_PART).iterfind(".//{*}sheet"):
            link = next((value for key, value in sheet.items() if key.endswith("}id")), None)
            if sheet.get("name") in parts:
                raise InputError("It is damaged: two sheets have one name.")
            parts[sheet.get("name", "")] = posixpath.join("/xl", targets.get(link, "")).lstrip("/")
        return parts

    def _tree(self, part: str) -> ElementTree.Element:
        xml = self._read(part)
        if b"<!DOCTYPE" in xml:
            raise InputError(f"It is not an ordinary workbook: {part} declares a document type.")
        try:
            return ElementTree.fromstring(xml)
        except (ElementTree.ParseError, ValueError, LookupError) as error:
            raise InputError(f"It is damaged: {part} cannot be read ({error}).") from error


def _extent(xml: bytes, filled: list[bytes]) -> tuple[int, int]:
    """At least the rows and columns that the filled cells span."""
    addresses = _ADDRESS.findall(b"".join(filled))
    more_rows = more_columns = 0
    if len(addresses) < len(filled):  # a cell without an address follows the one before it
        addresses = _ADDRESS.findall(xml)
        rows = xml.split(b"<row")[1:]
        more_rows, more_columns = len(rows), max((row.count(b"<c") for row in rows), default=len(filled))
    last_row = max((int(row) for row in {row for _, row in addresses}), default=0)
    last_column = max((column_number(letters.decode()) + 1 for letters in {c for c, _ in addresses}), default=0)
    return last_row + more_rows, last_column + more_columns


def _valueless(xml: bytes) -> list[tuple[bytes, str]]:
    found = []
    if b'"e"' in xml or b"'e'" in xml:
        found += [(cell, value.decode(errors="replace")) for cell, value in _ERROR_CELL.findall(xml)]
    if b"<f" in xml:
        # A formula whose result is empty text is a true blank.
        found += [(cell, "#UNCALCULATED") for cell in _UNCALCULATED_CELL.findall(xml) if b'"str"' not in cell]
    return found
