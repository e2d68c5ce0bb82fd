"""The register of cases."""

from typing import Any

from pydantic import create_model

from allocator.api.chosen_files import ChosenFile
from allocator.api.models.deriving import described, model_of
from allocator.disputes.register import model

model_of(model.CaseEvent)
SavedCaseModel = model_of(
    model.SavedCase,
    None,
    "A case as it stands. Pounds are owed to the customer, so a refund is positive.",
    state=f"One of {', '.join(model.STATES)}.",
    priced="Whether the claim is complete, an estimate, partial or unpriced, or none where nothing is backdated.",
    outstanding_gbp="Agreed, and not yet paid.",
    case=described(dict[str, Any], "The fields of its case file."),
    next_marks=described(list[str], "The marks that can follow its state."),
)
ChangedCase = create_model("ChangedCase", __base__=SavedCaseModel, warnings=(list[str], ...))
_CASES: Any = list.__class_getitem__(SavedCaseModel)
CaseList = create_model(
    "CaseList", cases=(_CASES, ...), totals=(model_of(model.CaseTotals), ...), summary=(list[str], ...)
)
MarkedCases = create_model("MarkedCases", cases=(_CASES, ...), warnings=(list[str], ...))
CaseForm = create_model(
    "CaseForm",
    __doc__="What /api/dispute needs to work a case through again.",
    case=(dict[str, Any], ...),
    rows=(list[dict[str, str]], ...),
    files=(list[ChosenFile], ...),
    host_rates=(bool, ...),
    estimate_rates=(bool, ...),
    saved=described(SavedCaseModel | None, "Null if it is in the trail, and not in the register."),
    warnings=(list[str], ...),
)
