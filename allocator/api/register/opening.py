"""A case as a form needs it: from the register, or from the trail's record of a dispute that was never saved."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from allocator.api.chosen_files import ChosenFile
from allocator.api.dispute import DESCRIBED
from allocator.api.workspace import Workspace
from allocator.core.days import today
from allocator.disputes.pricing import OtherRates
from allocator.disputes.register.model import CaseLog, SavedCase
from allocator.disputes.register.store import CASE_RUN, Register
from audit import NotFoundError


@dataclass(frozen=True)
class OpenedCase:
    fields: Mapping[str, Any]
    rows: Sequence[Mapping[str, str]]
    others: OtherRates
    # Each consumption file that is still there, with how it was read.
    readings: Sequence[tuple[ChosenFile, Path]]
    warnings: list[str]
    saved: SavedCase | None = None


def open_case(workspace: Workspace, name: str) -> OpenedCase:
    """`name` is a case's id, or the id of a dispute's judgement or of a change to the register. Nothing is recorded."""
    register = Register(workspace.trail)
    if name.isdecimal() or name[:2].upper() == "C-":
        return _saved(register.find(name))
    run, record = workspace.trail.decision(name)
    if run.kind == CASE_RUN:
        return _saved(register.cases[record["case"]])
    for held in register.cases.values():
        # Every record of a run of one case belongs to it, and a run of claims has a case for each MPAN.
        made_by = (held.claim.decision_id or "").partition("-")[0]
        if made_by == run.id and ("case" in run.details or int(held.claim.fields["mpan"]) == record.get("key")):
            return _saved(held)
    if not (case := run.details.get("case")):
        raise NotFoundError("This record holds no case that can be opened, and no saved case rests on it.")
    others = OtherRates.among(run.details)
    return OpenedCase(case["fields"], case["rows"], others, [], _gone(run.details["consumption"]))


def _saved(held: CaseLog) -> OpenedCase:
    claim = held.claim
    paths = [Path(each or "a frame") for each in claim.consumption]
    described = {each["name"]: ChosenFile.model_validate(each) for each in claim.choices.get(DESCRIBED, ())}
    said = {name: claim.choices[name] for name in ("clock", "stamp", "channel") if name in claim.choices}
    readings = [
        (described.get(path.name) or ChosenFile(id="", name=path.name, kind="consumption", **said), path)
        for path in paths
        if path.is_file()
    ]
    others = OtherRates.among(claim.choices)
    warnings = _gone([path.name for path in paths if not path.is_file()])
    return OpenedCase(claim.fields, claim.rows, others, readings, warnings, held.as_at(today()))


def _gone(names: Sequence[str]) -> list[str]:
    return [f"It was priced on readings in {name}, which is not held. Give that file again." for name in names]
