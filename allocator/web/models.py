"""The types that several routes' requests and answers share."""

from datetime import date
from decimal import Decimal
from typing import Annotated, Any, Literal

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainSerializer,
    PlainValidator,
    ValidationInfo,
    WithJsonSchema,
    field_validator,
)

from allocator.allocation.findings.tally import Supply
from allocator.core.days import read_day
from allocator.core.errors import InputError
from allocator.evidence.listing import key_of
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
        key_of(given)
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
Pounds = Annotated[Decimal, PlainSerializer(float, return_type=float, when_used="json")]
Status = Literal["ok", "review", "error"]
Verdict = Literal["wrong", "review", "right", "unchecked"]


class StrictRequest(BaseModel):
    """A misspelt field is refused, since its default could change the answer."""

    model_config = ConfigDict(extra="forbid")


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


class Result(BaseModel):
    """The result columns of `duos check`."""

    mpan: str = Field(description="The core; as typed where it is invalid.")
    distributor: str | None
    gsp_group: str | None
    billing: str | None = Field(description="aggregated or site_specific.")
    methodology: str | None = Field(description="CDCM or EDCM.")
    tariff: str | None = Field(description="The correct tariff.")
    charged_tariff: str | None = Field(description="The correct tariff, or the default for an invalid combination.")
    registered_tariff: str | None = Field(description="What the registered LLFC stands for.")
    residual: str | None
    band: int | None
    band_source: str | None
    indicative_band: int | None
    registered_llfc: str | None
    llfc: str | None = Field(description="The correct LLFC, where llfc_status is kept or unique.")
    llfc_status: str | None
    llfc_candidates: str | None = Field(description="Separated by spaces.")
    status: Status = Field(description="The worst finding's level.")
    findings: str | None = Field(description="Codes, separated by spaces.")
    message: str | None = Field(description="The findings in words, with their remedies.")
    owner: str | None = Field(description="Who must act.")
    ldno_tariff: str | None
    tnuos_band: str | None
    loss_factors: str | None
    exemption: str | None
    charged_to: str | None
    supplier: str | None
    yearly_difference_gbp: Pounds | None = Field(description="Correct less paid now: fixed and capacity charges.")
    yearly_review_gbp: Pounds | None = Field(description="What the indicative band would change.")
    decision_id: str | None = Field(default=None, description="The decision in the audit trail.")
    verdict: Verdict | None = Field(default=None, description="Null where nothing was being checked.")
    checked: str | None = Field(default=None, description="Which of kind, band, residual and combination were tested.")
    registered_source: str | None = Field(default=None, description="Where the registered LLFC's meaning came from.")
    would_check: str | None = Field(default=None, description="If unchecked: a column's name, schedule or correction.")


class Verdicts(BaseModel):
    """What a summary leads with."""

    wrong: int
    review: int
    right: int
    unchecked: int
    to_supply: list[Supply] = Field(description="The one or two things that the most unchecked MPANs lack.")
