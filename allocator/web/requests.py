"""The types that several routes' requests share."""

from datetime import date
from typing import Annotated, Any

from pydantic import (
    AfterValidator,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainValidator,
    ValidationInfo,
    WithJsonSchema,
    field_validator,
)

from allocator.api.audit import core_of
from allocator.api.models.requests import StrictRequest
from allocator.core.days import read_day
from allocator.core.errors import InputError
from allocator.web.limits import MAX_YEARS

EXAMPLE_DAY = "2025-06-01"
EXAMPLE_ROW: dict[str, Any] = {
    "mpan": "1799011187858",
    "llfc": "P91",
    "measurement_class": "C",
    "voltage": "LV",
    "mic_kva": 200,
    "supplier": "BRVO",
}


def _day(given: object) -> date:
    if not isinstance(given, str | date):
        raise ValueError("Give a date such as 2025-06-01, as text.")
    try:
        return read_day(given)
    except InputError as error:
        raise ValueError(str(error)) from None


def _mpan(given: str) -> str:
    try:
        core_of(given)
    except InputError as error:
        raise ValueError(str(error)) from None
    return given


def _cell(given: object) -> object:
    if isinstance(given, list | dict):
        raise ValueError("A cell is text, a number, true, false or null.")
    return given


Day = Annotated[date, BeforeValidator(_day)]
ValidMpan = Annotated[str, Field(max_length=100), AfterValidator(_mpan)]
Cell = Annotated[Any, PlainValidator(_cell), WithJsonSchema({"type": ["string", "number", "boolean", "null"]})]
# `openapi.describe` lists the rule pack's columns wherever it meets this title.
Row = Annotated[dict[str, Cell], Field(title="PortfolioRow")]


class Span(StrictRequest):
    first: Day = Field(alias="from")
    to: Day = Field(description=f"Inclusive, and at most {MAX_YEARS} years on.")

    @field_validator("to")
    @classmethod
    def _follows(cls, last: date, info: ValidationInfo) -> date:
        first = info.data.get("first", last)
        if last < first or last.year - first.year > MAX_YEARS:
            raise ValueError(f"It must be from {first} to {MAX_YEARS} years later.")
        return last


def example(**fields: Any) -> ConfigDict:
    return ConfigDict(json_schema_extra={"examples": [fields]})
