"""What the audit trail holds."""

from datetime import date, datetime
from typing import Any, Literal

from pydantic import BaseModel, Field

from allocator.api.models.deriving import described, model_of
from allocator.api.models.results import ExplanationModel, Verdict
from allocator.evidence.replay import ShownDecision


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
    typed: str | None = Field(default=None, description="The MPAN as it was typed, if it was rejected.")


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


ShownDecisionModel = model_of(
    ShownDecision,
    run=Run,
    record="As stored. `typed.` fields are the row as it was given.",
    explanation=described(ExplanationModel | None, "Of an allocation, under the rules and data of its day."),
    judgement="Of a dispute's or a timeline's ruling.",
)


class Difference(BaseModel):
    decision_id: str
    against: Literal["recorded", "today"]
    field: str
    recorded: Any
    replayed: Any
    tier: Literal["outcome", "correction", "look_up", "wording"] = Field(
        description="Against the recorded rules, `outcome` fails; so does `look_up`, if this release recorded it."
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


class LostRun(BaseModel):
    number: int
    run: str
    decisions: int
    at: datetime
    hash: str


class Verification(BaseModel):
    ok: bool
    head: str = Field(description="Keep it elsewhere, and give it to a later verification.")
    runs: int
    decisions: int
    attachments: int
    kept_head_at: int | None = Field(description="The number of the run at which the given head was found.")
    problems: list[Damage]
    lost: list[LostRun] = Field(description="Runs whose loss `duos audit resume` has recorded. They leave `ok` true.")
    warnings: list[str] = Field(description="Each recorded loss and repair, in words.")


class Exported(BaseModel):
    file: str = Field(description="A name for it.")
    base64: str = Field(description="The bundle, which is a zip.")
    head: str = Field(description="Give it to the bundle's reader by another way, to check the bundle against.")
    mpans: int
    decisions: int
    withheld: list[str] = Field(description="Fields that were left out, since they tell of other supplies.")
    warnings: list[str]


class BundleReplay(BaseModel):
    same: int = Field(description="Decisions whose recorded facts, rules and data give the recorded outcome.")
    different: int
    corrected: int = Field(description="Of the same: those with a wrong look-up that has since been corrected.")
    looked_up_otherwise: int = Field(description="Of the same: those for which this release finds other figures.")
    amounts_left_out: bool = Field(description="Some come from bills or disputes, whose amounts are not replayed.")


class CheckedBundle(BaseModel):
    ok: bool = Field(description="Its hashes hold, and it has the head that was given, if one was.")
    head: str | None
    kept_head_at: int | None = Field(default=None, description="Null unless a head was given and is the bundle's.")
    signed_by: str | None = Field(description="The fingerprint of the key that signed it, whoever holds that key.")
    signer_checked: bool = Field(description="That is the fingerprint that was given.")
    problems: list[Damage]
    mpans: int = 0
    decisions: int = 0
    replay: BundleReplay | None = None
    listed: list[ListedDecision] = Field(default=[], description="The newest 500 of its decisions.")
    warnings: list[str] = []
