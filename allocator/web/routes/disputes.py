"""Disputes."""

from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

from fastapi import APIRouter, Response
from pydantic import BaseModel, Field, StrictBool

from allocator.api.dispute import investigate, start_case
from allocator.disputes.case import FIELDS, GROUNDS, REQUESTERS
from allocator.disputes.case_reading import case_document, read_case
from allocator.web.bodies import JsonRoute
from allocator.web.models import EXAMPLE_DAY, EXAMPLE_ROW, Day, Row, StrictRequest, ValidMpan, example
from allocator.web.problems import Refusal, blaming, documented
from allocator.web.retries import Key, Keyed, once, recorded_once
from allocator.web.routes.dispute_answers import Dispute, Documents
from allocator.web.service import Served
from allocator.web.tables import File, History, Tables, WithReadings, tables_of

router = APIRouter(prefix="/dispute", tags=["Money"], route_class=JsonRoute, responses=documented(400, 413, 415))

if TYPE_CHECKING:
    Ground = str
    Requester = str
else:
    Ground, Requester = Literal[*GROUNDS], Literal[*REQUESTERS]

_EXAMPLE_CASE = {
    "mpan": EXAMPLE_ROW["mpan"],
    "requested": "2025-11-14",
    "requester": "customer",
    "ground": "voltage",
    "explanation": "Metered at 400 V, billed as HV.",
    "incorrect_since": "2025-04-01",
    "backdating_justification": "The connection agreement has always said LV.",
    "correction": {"voltage": "LV"},
}


def _described(schema: dict[str, dict[str, dict[str, str]]]) -> None:
    for name, field in schema["properties"].items():
        field["description"] = FIELDS[name]


class Case(StrictRequest):
    """The fields of a case file, but for those that name files."""

    model_config = {"json_schema_extra": _described}  # type: ignore[typeddict-item]

    mpan: ValidMpan
    requested: Day
    requester: Requester
    ground: Ground
    letter_of_authority: StrictBool = False
    supplier_acknowledged: StrictBool = False
    band_unresolved: StrictBool = False
    explanation: str | None = None
    incorrect_since: Day | None = None
    backdating_justification: str | None = None
    correction: Row = {}
    evidence: Annotated[list[str], Field(max_length=100)] = []
    reference: str | None = None
    customer: str | None = None
    site: str | None = None
    requester_name: str | None = None


class Registered(StrictRequest):
    rows: History | None = Field(default=None, description="The states as registered. Or give portfolio_file.")
    portfolio_file: File | None = None

    def portfolio(self, tables: Tables) -> Path:
        if self.rows and not self.portfolio_file:
            return tables.rows(self.rows)
        if self.portfolio_file and not self.rows:
            return tables.file("portfolio_file", self.portfolio_file)
        raise Refusal(422, "Give either rows or portfolio_file.", "rows")


class DisputeRequest(Registered, WithReadings):
    model_config = example(case=_EXAMPLE_CASE, rows=[EXAMPLE_ROW | {"voltage": "HV"}])

    case: Case
    documents: StrictBool = Field(default=False, description="Add the case file, the draft request and the pictures.")


class DraftRequest(Registered):
    model_config = example(mpan=EXAMPLE_ROW["mpan"], on=EXAMPLE_DAY, rows=[EXAMPLE_ROW])

    mpan: ValidMpan
    on: Day | None = Field(default=None, description="The day of the request. Default: today in the UK.")


class Draft(BaseModel):
    fields: dict[str, str | bool | date | None] = Field(description="Of a case.")
    notes: dict[str, str] = Field(description="What to check, by field.")


@router.post("", responses=documented(409))
def dispute(asked: DisputeRequest, service: Served, response: Response, key: Key = None) -> Dispute:
    """Who must hear a disputed charge, whether the request is complete, how far back it goes, and the money."""
    case, choices = asked.case.model_dump(), asked.model_dump(include={"host_rates", "clock", "stamp", "channel"})
    with blaming("case"):
        read_case(case_document(case), service.workspace.pack.job().vocabulary, asked.case.requested)

    def job(workspace: Keyed) -> Dispute:
        with tables_of(service) as tables:
            portfolio, readings = asked.portfolio(tables), tables.readings(asked)
            found = investigate(case, portfolio=portfolio, consumption=readings, workspace=workspace, **choices)
        answer = Dispute.model_validate(found.to_dict())
        answer.warnings += tables.warnings
        if asked.documents:
            answer.documents = Documents(**{name: getattr(found, name)() for name in Documents.model_fields})
        return answer

    return recorded_once(service.workspace, once(key, asked), response, job)


@router.post("/draft")
def draft_case(asked: DraftRequest, service: Served) -> Draft:
    """Suggest a case's ground, explanation and first day from what a check finds. Nothing is recorded."""
    with tables_of(service) as tables:
        found = start_case(asked.portfolio(tables), asked.mpan, on=asked.on, workspace=service.workspace)
    return Draft(fields=found.fields, notes=found.notes)
