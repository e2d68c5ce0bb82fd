"""Opens any XLSX workbook: a user's table or a distributor's schedule."""

import io
from contextlib import AbstractContextManager
from pathlib import Path
from xml.etree.ElementTree import ParseError

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from allocator.core.errors import InputError
from allocator.core.limits import MAX_SHEET_TEXT_BYTES, ArchiveLimits
from allocator.files import archives
from allocator.files.tables.grids import listed
from allocator.files.xlsx.prescan import WORKBOOK_PART, SheetSurvey, Surveyor


class XlsxBook:
    """`name` is the subject of any message. With `scientific_codes`, a survey shows the code 1E1 as Excel does."""

    def __init__(
        self, source: Path | bytes, name: str, limits: ArchiveLimits, most_cells: int, *, scientific_codes: bool = False
    ) -> None:
        self.name, self._most_cells = name, most_cells
        self._surveys: dict[str, SheetSurvey] = {}
        with self.damage_reported(), source.open("rb") if isinstance(source, Path) else io.BytesIO(source) as stream:
            listing = archives.list_archive(stream, limits, name)
            if WORKBOOK_PART not in map(str.lower, listing.namelist()):
                raise InputError(f"{name} is an archive, but not an XLSX workbook. Unpack it, or save it as XLSX.")
            archives.Allowance(limits, name).spend(listing.infolist())
            # A copy, so that calamine loads what was surveyed and the user's file is not held open.
            stream.seek(0)
            content = stream.read()
            archive = archives.open_archive(io.BytesIO(content), archives.Allowance(limits, name))
            self._surveyor = Surveyor(archive, scientific_codes)
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = [sheet for sheet in self._book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        self.names = [sheet.name for sheet in sheets]
        self.hidden = {sheet.name for sheet in sheets if sheet.visible != SheetVisibleEnum.Visible}

    def survey(self, sheet: str) -> SheetSurvey:
        """Refuses a sheet that is too large to load."""
        if sheet not in self._surveys:
            with self.damage_reported():
                self._surveys[sheet] = self._surveyor.survey(sheet, self._most_cells)
        survey, subject = self._surveys[sheet], f"{self.name} has a sheet, {listed([sheet])}, that"
        if survey.rows * survey.columns > self._most_cells:
            raise InputError(
                f"{subject} reaches row {survey.rows:,} and column {survey.columns:,}, and the limit is "
                f"{self._most_cells:,} cells. Clear any stray cells far from the table."
            )
        if survey.long_text > MAX_SHEET_TEXT_BYTES:
            raise InputError(
                f"{subject} repeats long texts to more than {MAX_SHEET_TEXT_BYTES:,} bytes, which is the limit. "
                "Remove that column."
            )
        return survey

    def load(self, sheet: str) -> CalamineSheet:
        """Call it, and read the cells, within `damage_reported`."""
        self.survey(sheet)
        return self._book.get_sheet_by_name(sheet)

    def damage_reported(self) -> AbstractContextManager[None]:
        return archives.damage_reported(self.name, CalamineError, ParseError, LookupError)
