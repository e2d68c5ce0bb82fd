"""The part of an EHV site's fixed charge that its band sets."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Literal


@dataclass(frozen=True)
class BandResidual:
    pence: Decimal
    per: Literal["day", "year"]
    place: str
