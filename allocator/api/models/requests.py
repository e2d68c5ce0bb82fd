"""The values that a request's fields may take."""

from typing import TYPE_CHECKING, Literal

from pydantic import BaseModel, ConfigDict

from allocator.consumption.model import Channel, Stamp, Zone
from allocator.disputes.case import FIELDS, GROUNDS, REQUESTERS
from allocator.reference.listings import SECTIONS

__all__ = ["Channel", "Ground", "Requester", "Stamp", "Zone"]

SECTION_PATTERN = f"^({'|'.join(SECTIONS)})$"

if TYPE_CHECKING:
    Ground = str
    Requester = str
else:
    Ground, Requester = Literal[*GROUNDS], Literal[*REQUESTERS]


class StrictRequest(BaseModel):
    """A misspelt field is refused, since its default could change the answer."""

    model_config = ConfigDict(extra="forbid")


def describe_case(schema: dict[str, dict[str, dict[str, str]]]) -> None:
    for name, field in schema["properties"].items():
        field["description"] = FIELDS[name]
