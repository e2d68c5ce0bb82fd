"""One decision, rule by rule."""

from datetime import date
from typing import Literal

from fastapi import APIRouter, Response
from pydantic import BaseModel, ConfigDict, Field, StrictBool

from allocator.allocation.allocator import Allocator
from allocator.allocation.explanation import model
from allocator.allocation.explanation.brief import Brief
from allocator.allocation.yearly import INCLUDES
from allocator.api.explain import explain as explain_mpan
from allocator.core.mpans import parse_mpan
from allocator.web.bodies import JsonRoute
from allocator.web.models import EXAMPLE_DAY, EXAMPLE_ROW, Day, Pounds, Result, Row, StrictRequest, example
from allocator.web.problems import Refusal, blaming, documented
from allocator.web.retries import Key, Keyed, once, recorded_once
from allocator.web.service import Served
from audit import Decision

router = APIRouter(tags=["Decisions"], route_class=JsonRoute, responses=documented(400, 409, 413, 415))


class ExplainRequest(StrictRequest):
    model_config = example(
        mpan=EXAMPLE_ROW["mpan"], on=EXAMPLE_DAY, facts={k: v for k, v in EXAMPLE_ROW.items() if k != "mpan"}
    )

    mpan: str = Field(min_length=1, max_length=100, description="In any form that a bill prints, or an MSID.")
    facts: Row = Field(default={}, description="The row's other columns. They overrule a full MPAN's top line.")
    on: Day | None = Field(default=None, description="Default: today in the UK.")
    registration: StrictBool = Field(default=False, description="It is a new registration.")


class Change(BaseModel):
    """One fact, or the day, changed alone."""

    model_config = ConfigDict(from_attributes=True)

    fact: str
    change: str
    value: str = Field(description="A value that makes the change.")
    tariff: str
    llfc: str | None
    outcome: str
    yearly_difference_gbp: Pounds | None
    words: str = Field(description="The change, with labels in place of the column's name and values.")


class Explanation(BaseModel):
    model_config = ConfigDict(from_attributes=True)

    mpan: str
    on: date
    result: Result
    statement: model.Authority | None
    facts: list[model.UsedFact]
    steps: list[model.Answer]
    findings: list[model.Found]
    figures: list[model.Published]
    changes: list[Change]
    questions: list[model.Question] = Field(description="The blank facts that still matter.")
    notes: list[str]
    assumptions: list[model.Assumption]
    yearly_gbp: Pounds | None = Field(description=f"The correct tariff's year: {INCLUDES}.")
    pricing: model.Pricing
    kind: str | None = Field(description="The kind of tariff, which may be known when its band is not.")
    brief: Brief = Field(description="The short form, as `duos explain` prints it.")


class Part(BaseModel):
    name: Literal["profile_class", "mtc", "ssc", "llfc", "distributor", "identifier", "check_digit"]
    value: str
    meaning: str | None = None


class Explained(Explanation):
    parts: list[Part] = Field(description="The MPAN as typed, split up. Empty if it is invalid, or an MSID.")


@router.post("/explain")
def explain(asked: ExplainRequest, service: Served, response: Response, key: Key = None) -> Explained:
    """Check one MPAN, and give the rules that decided, the figures, and what would change the answer."""
    if twice := {"mpan", "msid"} & set(asked.facts):
        raise Refusal(422, "Give it in the mpan field.", f"facts.{min(twice)}")

    def job(workspace: Keyed) -> Explained:
        on = workspace.day(asked.on)
        with blaming("facts"):
            found = explain_mpan(
                asked.mpan, facts=asked.facts, on=on, registration=asked.registration, workspace=workspace, afresh=True
            )
        more = {"parts": _parts(asked.mpan, found.result, workspace.allocator()), "brief": found.brief}
        return Explained.model_validate(vars(found) | more)

    return recorded_once(service.workspace, once(key, asked), response, job)


def _parts(typed: str, result: Decision, allocator: Allocator) -> list[Part]:
    try:
        mpan = parse_mpan(typed.strip())
    except ValueError:
        return []
    parts = mpan.top_line | {"distributor": mpan.core[:2], "identifier": mpan.core[2:12], "check_digit": mpan.core[12]}
    meanings = {"distributor": allocator.library.distributor_name(mpan.distributor)}
    if parts.get("llfc") == result["registered_llfc"]:
        meanings["llfc"] = result["registered_tariff"]
    return [Part.model_validate({"name": k, "value": v, "meaning": meanings.get(k)}) for k, v in parts.items()]
