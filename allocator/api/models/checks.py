"""What is asked of a saved check: its totals under a filter, its changes since an earlier run, and its bands."""

from datetime import date, datetime
from typing import TYPE_CHECKING, Literal

from pydantic import BaseModel, Field

from allocator.api.models.deriving import Pounds
from allocator.api.models.results import FindingCount, Status, Verdict, Verdicts
from allocator.reports.compliance.earlier import CHANGES

if TYPE_CHECKING:
    Change = str
else:
    Change = Literal[*CHANGES]


class ChargeCost(BaseModel):
    """What the wrong MPANs cost in a year, without VAT. The sums are null where no error could be priced."""

    part: str = Field(description="standing, units, duos (which is those two together) or tnuos.")
    title: str
    overcharged_gbp: Pounds | None
    undercharged_gbp: Pounds | None
    estimated_gbp: Pounds = Field(description="How much of the two sums together is estimated.")
    priced: int
    unpriced: int


class LevelledFinding(FindingCount):
    level: str


class Party(BaseModel):
    id: str
    name: str | None
    mpans: int


class FilteredTotals(BaseModel):
    subject: str | None = Field(description="Which MPANs these are, if not all.")
    mpans: int
    summary: Verdicts
    costs: list[ChargeCost]
    findings: list[LevelledFinding]
    distributors: list[Party]
    suppliers: list[Party] = Field(description="The 500 that have the most MPANs.")
    without_schedule: list[str] = Field(description="The distributors whose schedule was needed, and not held.")


class EarlierRun(BaseModel):
    run: str
    at: datetime
    name: str
    on: date


class ChangeCount(BaseModel):
    change: Change
    mpans: int
    means: str


class Changed(BaseModel):
    mpan: str | None
    change: Change
    verdict: Verdict | None
    earlier_findings: str | None
    findings: str | None
    supplier: str | None
    earlier_duos_gbp: Pounds | None = Field(description="What correcting it would have changed in a year, then.")
    decision_id: str | None


class Comparison(BaseModel):
    counts: list[ChangeCount]
    warnings: list[str]
    total: int
    changes: list[Changed]


class Month(BaseModel):
    month: date
    figure: float
    unit: str = Field(description="kVA, kWh a year, or kWh for the month's own readings.")


class SiteRound(BaseModel):
    """A site in one round of banding."""

    began: date
    unit: str | None
    basis_low: float | None = Field(description="Its figure. The two ends differ while the window is not known.")
    basis_high: float | None
    basis_from: str | None = Field(description="Where the figure came from, in words.")
    band: int | None
    possible_bands: str | None
    limits: list[float] = Field(description="The upper limit of each band but the last.")
    history: list[Month]


class Site(BaseModel):
    """Some columns of `duos bands`, and the site's history."""

    mpan: str | None
    site_id: str | None
    figure: str
    figure_from: str | None
    band: int | None
    possible_bands: str | None
    registered: str | None
    nearest_limit: str | None
    status: Status
    findings: str | None
    message: str | None
    move: str | None = Field(description="up, down, stays, or group where it changes its group of bands.")
    band_before: int | None
    band_before_source: str | None
    band_after: int | None
    yearly_move_gbp: Pounds | None
    yearly_move_tnuos_gbp: Pounds | None
    review_band: int | None
    yearly_review_gbp: Pounds | None
    yearly_review_tnuos_gbp: Pounds | None
    decision_id: str | None
    rounds: list[SiteRound]


class BandPage(BaseModel):
    run: str | None
    window_to: date | None
    round_began: date | None = Field(description="The round that `move` is about.")
    summary: list[str] = Field(description="Of all the MPANs that pass the filter.")
    warnings: list[str]
    counts: dict[str, int] = Field(description="How many each value of `show` lists.")
    total: int
    sites: list[Site]
