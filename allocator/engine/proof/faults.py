"""What lint and the examples report."""

import re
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


def from_message(message: str, code: str = "invalid") -> list[Fault]:
    """The faults in an error's message, which has one on each line."""
    faults = []
    for line in message.splitlines():
        placed = re.fullmatch(r"(.+?\.(?:ya?ml|csv)(?::\d+)?): (.*)", line)
        place, problem = placed.groups() if placed else ("", line)
        if re.match(r"'source' is missing|source: |'.*' is not a statement or a known source", problem):
            fix = "Cite statement#paragraph, or a name from sources.yaml."
            faults.append(Fault("missing-source", place, problem, fix))
        else:
            faults.append(Fault(code, place, problem))
    return faults
