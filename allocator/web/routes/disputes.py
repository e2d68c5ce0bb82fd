"""One disputed charge: drafting its case, and working it through."""

from dataclasses import asdict
from typing import Annotated, Any

from fastapi import APIRouter, Response
from pydantic import Field, StrictBool

from allocator.api.case_starts import Known, started
from allocator.api.dispute import Dispute, check_case, investigate
from allocator.api.models.money import DisputeModel, Documents, DraftModel
from allocator.api.models.published import plain_words
from allocator.api.models.requests import Ground, Requester, StrictRequest, describe_case
from allocator.api.pinned import PinnedWorkspace
from allocator.core.days import read_day
from allocator.web.bodies import BodyRoute
from allocator.web.problems import blaming, documented
from allocator.web.requests import EXAMPLE_DAY, EXAMPLE_ROW, Day, Row, ValidMpan, example
from allocator.web.service import Key, RunningService, recorded_once
from allocator.web.tables import Registered, WithReadings, tables_of

router = APIRouter(prefix="/dispute", tags=["Money"], route_class=BodyRoute, responses=documented(400, 404, 413, 415))

CHOICES = {"host_rates", "estimate_rates", "clock", "stamp", "channel"}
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


class Case(StrictRequest):
    """The fields of a case file, but for those that name files."""

    model_config = {"json_schema_extra": describe_case}  # type: ignore[typeddict-item]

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
    back_to_limit: StrictBool = False
    correction: Row = {}
    what_if: StrictBool = False
    invoiced: Row = {}
    evidence: Annotated[list[str], Field(max_length=100)] = []
    reference: str | None = None
    customer: str | None = None
    site: str | None = None
    requester_name: str | None = None


class DisputeRequest(Registered, WithReadings):
    model_config = example(case=_EXAMPLE_CASE, rows=[EXAMPLE_ROW | {"voltage": "HV"}])

    case: Case
    documents: StrictBool = Field(default=False, description="Add the case file, the draft request and the pictures.")


class DraftRequest(Registered):
    model_config = example(mpan=EXAMPLE_ROW["mpan"], on=EXAMPLE_DAY, rows=[EXAMPLE_ROW])

    mpan: ValidMpan
    on: Day | None = Field(default=None, description="The day of the request. Default: today in the UK.")
    found_on: Day | None = Field(default=None, description="A day on which the charge was wrong, such as a bill's.")
    correction: Row = {}
    invoiced: Row = {}


@router.post("", response_model=DisputeModel, responses=documented(409))
def dispute(request: DisputeRequest, service: RunningService, response: Response, key: Key = None) -> Any:
    """Who must hear a disputed charge, whether the request is complete, how far back it goes, and the money."""
    case, choices = request.case.model_dump(), request.model_dump(include=CHOICES)
    with blaming("case"):
        check_case(case, request.case.requested, service.workspace)

    def job(workspace: PinnedWorkspace) -> Any:
        with tables_of(service, request.files) as tables:
            given = {"portfolio": request.portfolio(tables), "consumption": tables.readings(request), **choices}
            found = investigate(case, options=tables.inputs.options, workspace=workspace, **given)
        answer = DisputeModel.model_validate(found.to_dict())
        answer.warnings += tables.warnings
        if request.documents:
            answer.documents = _documents(found._reworded(plain_words(workspace)))
        return answer

    return recorded_once(service, key, request, response, job)


@router.post("/draft", response_model=DraftModel)
def draft_case(request: DraftRequest, service: RunningService) -> Any:
    """Suggest a case from what a check finds, or from where an invoice among the files differs. Nothing is recorded."""
    known = Known(request.correction, request.invoiced, request.found_on)
    with tables_of(service, request.files) as tables:
        inputs, asked = tables.inputs, (request.portfolio(tables), request.mpan, read_day(request.on), known)
        draft, placed = started(service.workspace, *asked, inputs.options, inputs.invoices, inputs.charge_names)
    return asdict(draft) | {"placed": placed._asdict()}


def _documents(found: Dispute) -> Documents:
    return Documents(
        case_file=found.case_file(),
        request_letter=found.request_letter(),
        timeline_svg=found.timeline_svg(),
        money_svg=found.money_svg(),
        narrow_timeline_svg=found.timeline_svg(narrow=True),
        narrow_money_svg=found.money_svg(narrow=True),
    )
