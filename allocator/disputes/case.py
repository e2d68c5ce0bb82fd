"""A dispute's case, and what each of its fields means."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

from allocator.engine.vocabulary import Value

REQUESTERS = ("customer", "supplier", "third_party")
GROUNDS = {
    "metering_data": "the metering information",
    "import_export": "the import or export details",
    "metering_location": "the metering location",
    "voltage": "the voltage of connection",
    "band": "the residual charging band",
    "lv_substation": "eligibility for an LV Substation tariff",
    "non_final_demand": "Non-Final Demand status",
    "backup": "Back-up Connection status",
    "capacity": "the agreed capacity",
}
FIELDS = {
    "mpan": "The MPAN, or a CVA site's MSID.",
    "requested": "The day of the request. The time limit and the decision date count from it.",
    "requester": f"Who asks: {', '.join(REQUESTERS)}.",
    "letter_of_authority": "Whether the customer's letter of authority goes with the request.",
    "supplier_acknowledged": "Whether the current supplier has acknowledged the request.",
    "ground": f"One of {', '.join(GROUNDS)}.",
    "explanation": "Why the current charge is believed to be wrong.",
    "incorrect_since": "The first day of the wrong allocation.",
    "back_to_limit": "Whether to ask for as far back as is allowed, if the first day is not known.",
    "backdating_justification": "Why it is right to backdate. Without it, the change goes forward only.",
    "band_unresolved": "Whether the band has already been put to the distributor, with no agreement.",
    "evidence": "The supporting information that goes with the request, as a list.",
    "portfolio": "The states as registered. Paths are relative to this file.",
    "correction": "The true facts, as portfolio columns, where they differ from the portfolio's.",
    "what_if": "Whether the correction is only supposed. The money is then an estimate, and nothing is ready to send.",
    "invoiced": "What was billed, as portfolio columns, where an invoice differs from the portfolio.",
    "consumption": "Half hours or totals, in one file or several. Without them, fixed and capacity charges are priced.",
    "reference": "Your own reference, for the documents.",
    "customer": "The customer's name, for the documents.",
    "site": "The site's address, for the documents.",
    "requester_name": "Who signs the request.",
}
SHARED_FIELDS = (
    *("requester", "requester_name", "customer", "reference", "letter_of_authority", "supplier_acknowledged"),
    *("evidence", "backdating_justification"),
)
FILES = ("portfolio", "consumption")
# In a case file, but no field of the case: how to read each consumption file.
READ_AS = "read_as"


@dataclass(frozen=True)
class Case:
    mpan: str
    requester: str
    ground: str
    requested: date
    letter_of_authority: bool = False
    supplier_acknowledged: bool = False
    band_unresolved: bool = False
    explanation: str | None = None
    incorrect_since: date | None = None
    backdating_justification: str | None = None
    # None clears a fact.
    correction: Mapping[str, Value | None] = field(default_factory=dict)
    evidence: tuple[str, ...] = ()
    reference: str | None = None
    customer: str | None = None
    site: str | None = None
    requester_name: str | None = None
    portfolio: str | None = None
    consumption: tuple[str, ...] = ()
    back_to_limit: bool = False
    what_if: bool = False
    invoiced: Mapping[str, Value | None] = field(default_factory=dict)
