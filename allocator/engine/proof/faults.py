"""What lint and the examples report."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Fault:
    """`place` is file:line. `facts` are those of an MPAN or case that shows the fault, and `looked_up` what follows."""

    code: str
    place: str
    problem: str
    fix: str = ""
    details: tuple[str, ...] = ()
    facts: Mapping[str, str] = field(default_factory=dict)
    looked_up: Mapping[str, str] = field(default_factory=dict)
