"""What every change to the register shares."""

from collections.abc import Sequence
from typing import NamedTuple

from allocator.api.workspace import Workspace
from allocator.core import cells
from allocator.core.errors import InputError
from allocator.disputes.register.model import SavedCase

_LONGEST_NOTE = 2_000


class Saved(NamedTuple):
    case: SavedCase
    # saved, amended, unchanged, or left because it has been sent.
    what: str
    warnings: Sequence[str] = ()


def writable(workspace: Workspace) -> Workspace:
    if not workspace.record:
        raise InputError("The register of cases is kept in the audit trail, and recording is switched off.")
    return workspace


def one_of(typed: str, values: Sequence[str], noun: str) -> str:
    try:
        return cells.choice(typed, values)
    except ValueError as reason:
        raise InputError(f"The {noun} {cells.complaint(typed, reason)}") from None


def read_note(note: str | None) -> str | None:
    if note and len(note) > _LONGEST_NOTE:
        raise InputError(f"A note may have up to {_LONGEST_NOTE:,} characters.")
    return (note or "").strip() or None
