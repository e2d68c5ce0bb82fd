"""One decision, rule by rule."""

from collections.abc import Mapping
from typing import Any, Literal

from pydantic import BaseModel, create_model

from allocator.allocation.allocator import Allocator
from allocator.allocation.explanation.brief import Brief, BriefLine
from allocator.allocation.explanation.model import Change, ExplainedFinding, Explanation
from allocator.allocation.yearly import INCLUDES
from allocator.api.models.deriving import described, model_of
from allocator.api.models.results import Result
from allocator.api.workspace import Workspace
from allocator.core.mpans import parse_mpan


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
ExplanationModel = model_of(
    Explanation,
    result=Result,
    questions="The blank facts that still matter.",
    yearly_gbp=f"The correct tariff's year: {INCLUDES}.",
    kind="The kind of tariff, which may be known when its band is not.",
    brief=described(model_of(Brief, "Brief", Brief.__doc__), "The short form, as `duos explain` prints it."),
)
Explained = create_model(
    "Explained",
    __base__=ExplanationModel,
    parts=described(list[Part], "The MPAN as typed, split up. Empty if it is invalid, or an MSID."),
)


def with_parts(found: Explanation, typed: str, workspace: Workspace) -> Any:
    parts = _parts(typed, found.result, workspace.allocator())
    return Explained.model_validate(vars(found) | {"parts": parts, "brief": found.brief})


def _parts(typed: str, result: Mapping[str, Any], allocator: Allocator) -> list[Part]:
    try:
        mpan = parse_mpan(typed.strip())
    except ValueError:
        return []
    parts = mpan.top_line | {"distributor": mpan.core[:2], "identifier": mpan.core[2:12], "check_digit": mpan.core[12]}
    meanings = {"distributor": allocator.library.distributor_name(mpan.distributor)}
    if parts.get("llfc") == result["registered_llfc"]:
        meanings["llfc"] = result["registered_tariff"]
    return [Part.model_validate({"name": k, "value": v, "meaning": meanings.get(k)}) for k, v in parts.items()]
