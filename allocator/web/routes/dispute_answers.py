"""The shape of what a dispute finds. Each difference is correct minus registered, so a refund is negative."""

from datetime import date
from typing import Any

from pydantic import BaseModel, Field

from allocator.allocation.judging import JudgedAnswer, Notice


class Days(BaseModel):
    first: date = Field(alias="from")
    to: date
    status: str = Field(description="complete, estimate, partial or unpriced.")


class ComponentDifference(BaseModel):
    component: str
    registered_working: str | None
    registered_gbp: float
    correct_working: str | None
    correct_gbp: float
    difference_gbp: float


class DisputedPeriod(Days):
    reason: str | None = Field(description="Why it is not complete.")
    supplier: str | None
    registered_llfc: str | None
    registered_tariff: str | None
    correct_llfc: str | None
    correct_tariff: str | None
    registered_gbp: float | None
    correct_gbp: float | None
    difference_gbp: float | None
    components: list[ComponentDifference]
    rates: str | None
    cause: str | None
    standing_only: bool = Field(description="Only fixed and capacity charges are priced.")
    registered_decision_id: str | None
    correct_decision_id: str | None


class Sum(Days):
    total_gbp: float
    unpriced_days: int
    periods: list[DisputedPeriod]


class SupplierSum(BaseModel):
    supplier: str | None
    refund_gbp: float
    charge_gbp: float
    total_gbp: float
    status: str


class Delay(Days):
    """The days that a request made so many months later would lose."""

    months: int
    requested: date
    difference_gbp: float | None


class Documents(BaseModel):
    case_file: str = Field(description="A whole HTML page.")
    request_letter: str = Field(description="A whole HTML page.")
    timeline_svg: str = Field(description="Empty if there is nothing to draw.")
    money_svg: str


class Dispute(BaseModel):
    """What `duos dispute --format json` prints."""

    mpan: str
    requested: date
    route: str | None = Field(description="supplier or distributor.")
    escalation: str | None
    admissible: bool | None
    missing: list[str] = Field(description="The case's fields that are lacking.")
    decision_due: date | None
    limit_years: int | float | None
    limit_months: int | None
    backdating: str | None
    backdate_from: date | None
    periods: list[DisputedPeriod]
    total_gbp: float = Field(description="Of the priced periods. A refund is negative.")
    total_status: str = Field(description="As for a period, or none where no days are backdated.")
    total_is_partial: bool
    unpriced_days: int
    refund_gbp: float
    charge_gbp: float
    suppliers: list[SupplierSum]
    not_backdated: Sum | None = Field(description="What backdating would be worth, where it is not given.")
    out_of_time: Sum | None = Field(description="What the time limit cut off.")
    in_time_until: date | None
    delay: list[Delay]
    distributor: str | None
    gsp_group: str | None
    nation: str | None
    current_supplier: str | None
    statement: str | None
    own_statement: bool = Field(description="False if it is only the nearest statement held.")
    steps: list[JudgedAnswer]
    findings: list[Notice]
    allocations: dict[str, Any] = Field(description="Both allocations on one day, with their facts and rules.")
    case: dict[str, Any] = Field(description="As it was read.")
    summary: list[list[str]] = Field(description="Pairs of a label and a sentence.")
    warnings: list[str]
    decision_id: str | None
    documents: Documents | None = None
