"""The results of allocating and checking, and their explanations."""

from collections.abc import Sequence
from datetime import date
from typing import Any, Literal

from pydantic import BaseModel, Field, create_model

from allocator.allocation.explanation.brief import Brief, BriefLine
from allocator.allocation.explanation.model import Change, ExplainedFinding, Explanation
from allocator.allocation.findings.raising import Status as Status
from allocator.allocation.findings.tally import Supply, Tally
from allocator.allocation.yearly import INCLUDES
from allocator.api.models.deriving import Pounds, described, model_of
from allocator.api.timeline import Timeline
from allocator.api.workspace import Workspace
from allocator.core.mpans import parse_mpan

Verdict = Literal["wrong", "review", "right", "unchecked"]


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
    yearly_units_gbp: Pounds | None = Field(default=None, description="Correct less paid now: DUoS unit charges.")
    yearly_tnuos_gbp: Pounds | None = Field(default=None, description="The same for the transmission residual.")
    yearly_review_units_gbp: Pounds | None = Field(default=None, description="Unit charges, on the indicative band.")
    yearly_review_tnuos_gbp: Pounds | None = Field(default=None, description="The same for the transmission residual.")
    yearly_estimated: str | None = Field(default=None, description="The columns whose pounds are estimates.")
    yearly_note: str | None = Field(default=None, description="How they were estimated, and what was not priced.")


class Verdicts(BaseModel):
    """What a summary leads with."""

    wrong: int
    review: int
    right: int
    unchecked: int
    to_supply: list[Supply] = Field(description="The one or two things that the most unchecked MPANs lack.")


def verdicts_of(results: Sequence[Result], workspace: Workspace) -> Verdicts:
    tally = Tally(workspace.allocator().vocabulary, ((each.verdict, each.would_check, 1) for each in results))
    return Verdicts(**tally.counts, to_supply=list(tally.to_supply))


class Results(BaseModel):
    on: date
    results: list[Result] = Field(description="One for each MPAN and each unreadable row, in the order given.")
    warnings: list[str] = Field(description="Such as a key that is not a portfolio column.")


class CheckResults(Results):
    summary: Verdicts


class FindingCount(BaseModel):
    code: str
    mpans: int
    title: str


class Totals(BaseModel):
    on: date
    run: str = Field(description="In the audit trail.")
    mpans: int
    statuses: dict[Status, int]
    findings: list[FindingCount]
    overcharged_gbp: Pounds = Field(description="A year: fixed and capacity charges, without VAT.")
    undercharged_gbp: Pounds
    unpriced: int = Field(description="Wrong MPANs that are in neither sum.")
    warnings: list[str]
    summary: Verdicts


class Page(BaseModel):
    total: int = Field(description="How many pass the filter.")
    results: list[Result]


class Period(Result):
    """The days over which one result holds."""

    first: date = Field(alias="from")
    to: date
    cause: str | None = Field(description="Why it differs from the period before.")
    cause_codes: str | None
    change_decision_ids: str | None


TimelineModel = model_of(Timeline, periods=list[Period], run_id=None)


class Part(BaseModel):
    name: Literal["profile_class", "mtc", "ssc", "llfc", "distributor", "identifier", "check_digit"]
    value: str
    meaning: str | None = None


model_of(ExplainedFinding, "Found")
model_of(BriefLine, "Line")
model_of(
    Change,
    "Change",
    Change.__doc__,
    value="A value that makes the change.",
    words="The change, with labels in place of the column's name and values.",
)
BriefModel = model_of(Brief, "Brief", Brief.__doc__)
ExplanationModel = model_of(
    Explanation,
    result=Result,
    questions="The blank facts that still matter.",
    yearly_gbp=f"The correct tariff's year: {INCLUDES}.",
    kind="The kind of tariff, which may be known when its band is not.",
    brief=described(BriefModel, "The short form, as `duos explain` prints it."),
    summary=described(BriefModel, "The answer, its pounds, what was assumed and the next steps, with none left out."),
)
Explained = create_model(
    "Explained",
    __base__=ExplanationModel,
    parts=described(list[Part], "The MPAN as typed, split up. Empty if it is invalid, or an MSID."),
)


def with_parts(found: Explanation, typed: str, workspace: Workspace) -> Any:
    explained = vars(found) | {"brief": found.brief, "summary": found.summary}
    try:
        mpan = parse_mpan(typed.strip())
    except ValueError:
        return Explained.model_validate(explained | {"parts": []})
    values = mpan.top_line | {"distributor": mpan.core[:2], "identifier": mpan.core[2:12], "check_digit": mpan.core[12]}
    meanings = {"distributor": workspace.library().distributor_name(mpan.distributor)}
    if values.get("llfc") == found.result["registered_llfc"]:
        meanings["llfc"] = found.result["registered_tariff"]
    parts = [{"name": name, "value": value, "meaning": meanings.get(name)} for name, value in values.items()]
    return Explained.model_validate(explained | {"parts": parts})
