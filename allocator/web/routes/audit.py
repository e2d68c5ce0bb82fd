"""Looking into the audit trail."""

from datetime import date, datetime
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Path, Query
from pydantic import BaseModel, Field

from allocator.api import audit
from allocator.web.limits import MAX_PAGE
from allocator.web.models import EXAMPLE_ROW, Day, Status, StrictRequest, ValidMpan, Verdict
from allocator.web.problems import blaming, documented
from allocator.web.routes.explanations import Explanation
from allocator.web.service import Served

router = APIRouter(prefix="/audit", tags=["Audit trail"], responses=documented(404))

DecisionId = Annotated[str, Path(max_length=64, examples=["k7mq2xw9bd4t-1"])]
Text = Annotated[str | None, Field(max_length=100)]


class Search(StrictRequest):
    mpan: ValidMpan | None = Field(default=None, examples=[EXAMPLE_ROW["mpan"]])
    run: Text = None
    kind: Text = Field(default=None, description="Of run: check, allocate, explain, charges, dispute and so on.")
    finding: Text = Field(default=None, description="A finding's code.")
    status: Status | None = None
    first: Day | None = Field(default=None, description="The earliest day decided for.")
    last: Day | None = None
    since: Day | None = Field(default=None, description="The earliest day of recording.")
    until: Day | None = None
    limit: int = Field(default=50, ge=1, le=MAX_PAGE)

    def wanted(self) -> audit.Search:
        return audit.Search(**self.model_dump(exclude={"limit"}))


class ListedDecision(BaseModel):
    decision_id: str
    mpan: str | None
    on: date | None
    tariff: str | None
    band: int | None
    llfc: str | None
    status: str | None
    findings: str | None
    kind: str
    recorded_at: datetime
    verdict: Verdict | None = Field(description="Null where nothing was checked, or the record predates verdicts.")


class Run(BaseModel):
    run: str
    number: int
    kind: str
    recorded_at: datetime
    who: str
    decisions: int
    source: str | None
    sha256: str | None = Field(description="Of the source file.")
    version: str | None
    hash: str


class ShownDecision(BaseModel):
    decision_id: str
    run: Run
    record: dict[str, Any] = Field(description="As stored. `typed.` fields are the row as it was given.")
    explanation: Explanation | None = Field(description="Of an allocation, under the rules and data of its day.")
    judgement: dict[str, Any] | None = Field(description="Of a dispute's or a timeline's ruling.")
    warnings: list[str]


class Difference(BaseModel):
    decision_id: str
    against: Literal["recorded", "today"]
    field: str
    recorded: Any
    replayed: Any
    tier: Literal["outcome", "correction", "look_up", "wording"] = Field(
        description="Only a changed outcome, against the recorded rules, makes a replay fail."
    )
    correction: str | None = Field(description="The ids of the corrections that account for it.")


class Correction(BaseModel):
    id: str
    says: str


class Replay(BaseModel):
    ok: bool = Field(description="The recorded facts, rules and data give the recorded outcome again.")
    changed_today: bool = Field(description="Today's rules and data give another.")
    differences: list[Difference]
    reworded: bool = Field(description="Only the wording or the reasoning has changed.")
    looked_up_otherwise: bool = Field(description="This release finds other facts or figures in the recorded data.")
    corrections: list[Correction] = Field(description="Wrong look-ups of the recording release, since corrected.")


class Damage(BaseModel):
    run: str | None
    message: str


class Verification(BaseModel):
    ok: bool
    head: str = Field(description="Keep it elsewhere, and give it to a later verification.")
    runs: int
    decisions: int
    attachments: int
    kept_head_at: int | None = Field(description="The number of the run at which the given head was found.")
    problems: list[Damage]


@router.get("/decisions")
def list_decisions(search: Annotated[Search, Query()], service: Served) -> list[ListedDecision]:
    """Newest first."""
    with blaming("query"):
        found = audit.list_decisions(search.wanted(), limit=search.limit, workspace=service.workspace)
    return [ListedDecision.model_validate(each) for each in found]


@router.get("/runs")
def list_runs(search: Annotated[Search, Query()], service: Served) -> list[Run]:
    """Newest first."""
    with blaming("query"):
        found = audit.list_runs(search.wanted(), limit=search.limit, workspace=service.workspace)
    return [Run.model_validate(each) for each in found]


@router.get("/decisions/{decision_id}")
def show_decision(decision_id: DecisionId, service: Served) -> ShownDecision:
    """One decision, as it was then."""
    return ShownDecision.model_validate(vars(audit.show_decision(decision_id, workspace=service.workspace)))


@router.get("/decisions/{decision_id}/replay")
def replay_decision(decision_id: DecisionId, service: Served) -> Replay:
    """Decide again under the recorded rules and data, and under today's. Nothing is recorded."""
    # A run's id would replay the whole run, which is the command line's job.
    service.workspace.trail.decision(decision_id.strip().lower())
    with blaming("decision_id"):
        found = audit.replay(decision_id, today=True, workspace=service.workspace)
    return Replay.model_validate(found.to_dict())


@router.get("/verify")
def verify_trail(
    service: Served,
    head: Annotated[str | None, Query(pattern="^[0-9a-fA-F]{64}$", description="A head hash kept elsewhere.")] = None,
) -> Verification:
    """Check every record and stored file. Damage is an answer with `ok` false."""
    return Verification.model_validate(audit.verify_trail(head, workspace=service.workspace))
