"""A bill, and what a dispute finds."""

from datetime import date, datetime
from typing import Annotated, Any, Literal

from pydantic import BaseModel, Field

from allocator.api.models.deriving import Pounds, described, model_of
from allocator.disputes import model as found
from allocator.disputes.starting import Draft


class ChargeLine(BaseModel):
    mpan: str | None = Field(default=None, description="Null in a bill of aggregated totals.")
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


class AnyBillsProblem(ChargeProblem):
    mpan: str | None = None
    llfc: str | None = Field(default=None, description="In place of the MPAN, in a bill of aggregated totals.")


class Peak(BaseModel):
    mpan: str
    month: str
    peak_kva: float
    at: datetime
    capacity_kva: float | None
    headroom_kva: float | None = Field(description="Negative for a breach.")
    status: str


class InvoiceDifference(BaseModel):
    mpan: str | None = None
    llfc: str | None = Field(default=None, description="In place of the MPAN, in a bill of aggregated totals.")
    month: str
    component: str
    invoiced_gbp: Pounds
    calculated_gbp: Pounds | None
    difference_gbp: Pounds | None = Field(description="An overcharge is positive.")
    cause: str
    detail: str
    decision_id: str | None
    starts_case: bool = Field(description="Whether /api/dispute/draft can draft a case from it.")


class BillOutcome(Bill):
    """Each table has only its most telling rows."""

    problems: list[AnyBillsProblem]  # type: ignore[assignment]
    peaks: list[Peak]
    differences: list[InvoiceDifference] | None = Field(default=None, description="Null if there is no invoice.")
    standing_only: bool = Field(description="With no consumption, only fixed and capacity charges are priced.")
    counts: dict[str, int] = Field(description="How many rows each table has in all.")
    summary: list[str]


class Claim(BaseModel):
    """A row of `duos claims`. Amounts are correct less registered, and null where they are not known."""

    model_config = {"extra": "allow"}

    mpan: str
    verdict: str
    ground: str | None
    route: str | None
    backdate_from: date | None
    duos_gbp: Pounds | None
    tnuos_gbp: Pounds | None = Field(description="The transmission residual, which is no part of the claim.")
    status: str = Field(description="complete, estimate, partial, unpriced or none.")
    decision_id: str | None
    expiring_gbp: Pounds | None = Field(description="What a request made a month later would lose.")
    if_backdated_gbp: Pounds | None


class ClaimList(BaseModel):
    claims: list[Claim]
    warnings: list[str]


class ClaimsOutcome(ClaimList):
    """The largest and the most urgent claims. A claim's note is its `reason`."""

    count: int
    refund_gbp: Pounds | None = Field(description="Of what could be priced, without the what-ifs.")
    charge_gbp: Pounds | None
    justification: str = Field(description="For backdating, as the letters give it.")
    not_held: dict[str, list[str | int]] = Field(description="The distributors and years that lack a schedule.")
    summary: list[str]
    notes: list[str] = Field(description="What was written or saved.")
    drafts_kept: list[str] = Field(description="The cases whose drafts differ, and were not replaced.")
    run: str | None


class Documents(BaseModel):
    case_file: str = Field(description="A whole HTML page.")
    request_letter: str = Field(description="A whole HTML page.")
    timeline_svg: str = Field(description="Empty if there is nothing to draw.")
    money_svg: str
    narrow_timeline_svg: str = Field(description="The same picture, laid out for a phone.")
    narrow_money_svg: str


_STATUS = "complete, estimate, partial or unpriced."
model_of(found.Component, "ComponentDifference")
model_of(
    found.DisputedPeriod,
    status=_STATUS,
    reason="Why it is not complete.",
    standing_only="Only fixed and capacity charges are priced.",
)
model_of(found.Sum, status=_STATUS)
model_of(found.SupplierSum)
model_of(found.Delay, "Delay", "The days that a request made so many months later would lose.", status=_STATUS)
DisputeModel = model_of(
    found.Outcome,
    "Dispute",
    "What `duos dispute --format json` prints.",
    route="supplier or distributor.",
    missing="The case's fields that are lacking.",
    complete="Whether it lacks nothing, every input was read, and it asks for a change.",
    outstanding="What is in missing, and any of evidence, inputs, change and proof.",
    tnuos_gbp="The change in the transmission residual, which is no part of the claim.",
    total_gbp="Of the priced periods. A refund is negative.",
    total_status="As for a period, or none where no days are backdated.",
    not_backdated="What backdating would be worth, where it is not given.",
    out_of_time="What the time limit cut off.",
    own_statement="False if it is only the nearest statement held.",
    allocations=described(dict[str, Any], "Both allocations on one day, with their facts and rules."),
    case=described(dict[str, Any], "As it was read."),
    summary=described(list[list[str]], "Pairs of a label and a sentence."),
    documents=Annotated[Documents | None, Field(default=None)],
)


class Placed(BaseModel):
    """The same case, with the facts that refute the LLFC moved from its rows to its correction."""

    rows: list[dict[str, str]] = Field(description="Those of the MPAN, and of any others that bear on it.")
    correction: dict[str, Any]


DraftModel = model_of(
    Draft, fields=described(dict[str, Any], "Of a case."), notes="What to check, by field.", placed=Placed
)
