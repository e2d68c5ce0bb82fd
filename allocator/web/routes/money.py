"""Charges and claims, for rows that come with the request."""

from fastapi import APIRouter, Response
from pydantic import Field, StrictBool

from allocator.api.charges import compute_charges
from allocator.api.claims import ReadingOptions, find_claims
from allocator.api.dispute import OtherRates
from allocator.api.models.money import Bill, ClaimList
from allocator.api.pinned import PinnedWorkspace
from allocator.core.days import read_day
from allocator.web.bodies import BodyRoute
from allocator.web.problems import documented
from allocator.web.requests import EXAMPLE_DAY, EXAMPLE_ROW, Day, Span, example
from allocator.web.service import Key, RunningService, recorded_once
from allocator.web.tables import History, Registered, WithReadings, tables_of

router = APIRouter(tags=["Money"], route_class=BodyRoute, responses=documented(400, 404, 413, 415))

_READING = {"mpan": EXAMPLE_ROW["mpan"], "start_utc": "2025-06-02T16:00Z", "import_kwh": 41.5, "import_kvarh": 9}


class ChargesRequest(Span, WithReadings):
    model_config = example(**{"from": "2025-06-01"}, to="2025-06-30", rows=[EXAMPLE_ROW], consumption=[_READING])

    rows: History
    as_registered: StrictBool = Field(default=False, description="Bill on the registered LLFC, as an invoice would.")
    ldno: StrictBool = Field(default=False, description="Bill the host's charges to an embedded network.")


@router.post("/charges", responses=documented(409))
def charges(request: ChargesRequest, service: RunningService, response: Response, key: Key = None) -> Bill:
    """Allocate each MPAN over the days, and bill it by month and component."""
    choices = request.model_dump(
        include={"as_registered", "host_rates", "estimate_rates", "ldno", "clock", "stamp", "channel"}
    )

    def job(workspace: PinnedWorkspace) -> Bill:
        with tables_of(service) as tables:
            portfolio, readings = tables.rows(request.rows), tables.readings(request)
            bill = compute_charges(portfolio, readings, request.first, request.to, workspace=workspace, **choices)
        totals = {"total_gbp": bill.total_gbp, "status": bill.status, "warnings": tables.warnings + bill.warnings}
        return Bill.model_validate({"lines": bill.lines.to_dicts(), "problems": bill.problems.to_dicts(), **totals})

    return recorded_once(service, key, request, response, job)


class ClaimsRequest(Registered, WithReadings):
    model_config = example(on=EXAMPLE_DAY, rows=[EXAMPLE_ROW])

    on: Day | None = Field(default=None, description="The day of the request. Default: today in the UK.")


@router.post("/claims", responses=documented(409))
def claims(request: ClaimsRequest, service: RunningService, response: Response, key: Key = None) -> ClaimList:
    """What every wrong or doubtful MPAN is worth, backdated to its limit, the largest first."""
    said = ReadingOptions(request.clock, request.stamp, request.channel)
    others = OtherRates(**request.model_dump(include=set(OtherRates._fields)))

    def job(workspace: PinnedWorkspace) -> ClaimList:
        with tables_of(service, request.files) as tables:
            portfolio, readings, options = request.portfolio(tables), tables.readings(request), tables.inputs.options
            found = find_claims(portfolio, read_day(request.on), readings, None, others, said, options, workspace)
        warnings = tables.warnings + found.warnings
        return ClaimList.model_validate({"claims": found.rows.to_dicts(), "warnings": warnings})

    return recorded_once(service, key, request, response, job)
