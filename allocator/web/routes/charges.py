"""Charges."""

from datetime import date
from typing import Literal

from fastapi import APIRouter, Response
from pydantic import BaseModel, Field, StrictBool

from allocator.api.charges import compute_charges
from allocator.web.bodies import JsonRoute
from allocator.web.models import EXAMPLE_ROW, Pounds, Span, example
from allocator.web.problems import documented
from allocator.web.retries import Key, Keyed, once, recorded_once
from allocator.web.service import Served
from allocator.web.tables import History, WithReadings, tables_of

router = APIRouter(tags=["Money"], route_class=JsonRoute, responses=documented(400, 409, 413, 415))

_READING = {"mpan": EXAMPLE_ROW["mpan"], "start_utc": "2025-06-02T16:00Z", "import_kwh": 41.5, "import_kvarh": 9}


class ChargesRequest(Span, WithReadings):
    model_config = example(**{"from": "2025-06-01"}, to="2025-06-30", rows=[EXAMPLE_ROW], consumption=[_READING])

    rows: History
    as_registered: StrictBool = Field(default=False, description="Bill on the registered LLFC, as an invoice would.")
    ldno: StrictBool = Field(default=False, description="Bill the host's charges to an embedded network.")


class ChargeLine(BaseModel):
    mpan: str
    month: str = Field(examples=["2025-06"])
    tariff: str
    llfc: str | None
    component: str
    quantity: float | None
    unit: str
    days: int | None
    rate: float = Field(description="In pence, as published.")
    amount_gbp: Pounds | None
    decision_id: str | None
    first: date = Field(alias="from")
    to: date
    supplier: str | None
    rate_per: str | None
    status: str
    detail: str | None


class ChargeProblem(BaseModel):
    mpan: str | None
    first: date | None = Field(alias="from")
    to: date | None
    code: str
    effect: str = Field(description="unbilled, incomplete, estimate or note.")
    message: str
    decision_id: str | None


class Bill(BaseModel):
    lines: list[ChargeLine]
    problems: list[ChargeProblem] = Field(description="What was not billed, or was estimated, and why.")
    total_gbp: Pounds = Field(description="Of the lines that could be priced, without VAT.")
    status: Literal["complete", "estimate", "incomplete"]
    warnings: list[str]


@router.post("/charges")
def charges(asked: ChargesRequest, service: Served, response: Response, key: Key = None) -> Bill:
    """Allocate each MPAN over the days, and bill it by month and component."""
    choices = asked.model_dump(include={"as_registered", "host_rates", "ldno", "clock", "stamp", "channel"})

    def job(workspace: Keyed) -> Bill:
        with tables_of(service) as tables:
            portfolio, readings = tables.rows(asked.rows), tables.readings(asked)
            bill = compute_charges(portfolio, readings, asked.first, asked.to, workspace=workspace, **choices)
        totals = {"total_gbp": bill.total_gbp, "status": bill.status, "warnings": tables.warnings + bill.warnings}
        return Bill.model_validate({"lines": bill.lines.to_dicts(), "problems": bill.problems.to_dicts(), **totals})

    return recorded_once(service.workspace, once(key, asked), response, job)
