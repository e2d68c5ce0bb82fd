"""Charges."""

from fastapi import APIRouter, Response
from pydantic import Field, StrictBool

from allocator.api.charges import compute_charges
from allocator.api.models.money import Bill
from allocator.api.pinned import PinnedWorkspace
from allocator.web.bodies import JsonRoute
from allocator.web.problems import documented
from allocator.web.requests import EXAMPLE_ROW, Span, example
from allocator.web.retries import Key, recorded_once
from allocator.web.service import RunningService
from allocator.web.tables import History, WithReadings, tables_of

router = APIRouter(tags=["Money"], route_class=JsonRoute, responses=documented(400, 409, 413, 415))

_READING = {"mpan": EXAMPLE_ROW["mpan"], "start_utc": "2025-06-02T16:00Z", "import_kwh": 41.5, "import_kvarh": 9}


class ChargesRequest(Span, WithReadings):
    model_config = example(**{"from": "2025-06-01"}, to="2025-06-30", rows=[EXAMPLE_ROW], consumption=[_READING])

    rows: History
    as_registered: StrictBool = Field(default=False, description="Bill on the registered LLFC, as an invoice would.")
    ldno: StrictBool = Field(default=False, description="Bill the host's charges to an embedded network.")


@router.post("/charges")
def charges(request: ChargesRequest, service: RunningService, response: Response, key: Key = None) -> Bill:
    """Allocate each MPAN over the days, and bill it by month and component."""
    choices = request.model_dump(include={"as_registered", "host_rates", "ldno", "clock", "stamp", "channel"})

    def job(workspace: PinnedWorkspace) -> Bill:
        with tables_of(service) as tables:
            portfolio, readings = tables.rows(request.rows), tables.readings(request)
            bill = compute_charges(portfolio, readings, request.first, request.to, workspace=workspace, **choices)
        totals = {"total_gbp": bill.total_gbp, "status": bill.status, "warnings": tables.warnings + bill.warnings}
        return Bill.model_validate({"lines": bill.lines.to_dicts(), "problems": bill.problems.to_dicts(), **totals})

    return recorded_once(service, key, request, response, job)
