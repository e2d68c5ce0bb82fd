"""Allocate, check and explain Great Britain's distribution (DUoS) tariffs.

The names here are the public API, described in docs/python.md. Every module below this one is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from allocator.core.version import __version__

if TYPE_CHECKING:
    from allocator.allocation.explanation import Explanation
    from allocator.api.allocate import allocate, check
    from allocator.api.charges import Charges, compute_charges
    from allocator.api.dispute import Dispute, investigate, start_case
    from allocator.api.explain import explain
    from allocator.api.importing import import_data
    from allocator.api.interest import late_payment
    from allocator.api.report import ReportSummary, report
    from allocator.api.rules import diff_rules
    from allocator.api.timeline import Timeline, timeline
    from allocator.api.workspace import Workspace
    from allocator.core.errors import DuosError, DuosWarning, InputError, PackError
    from allocator.files.options import ReadOptions
    from audit.errors import AuditError

# Each is imported on first use, so that the command line starts quickly and can take Ctrl-C at once.
_MODULES = {
    "AuditError": "audit.errors",
    **dict.fromkeys(("DuosError", "DuosWarning", "InputError", "PackError"), "allocator.core.errors"),
    "Charges": "allocator.api.charges",
    "Dispute": "allocator.api.dispute",
    "Explanation": "allocator.allocation.explanation",
    "ReadOptions": "allocator.files.options",
    "ReportSummary": "allocator.api.report",
    "Timeline": "allocator.api.timeline",
    "Workspace": "allocator.api.workspace",
    "allocate": "allocator.api.allocate",
    "check": "allocator.api.allocate",
    "compute_charges": "allocator.api.charges",
    "diff_rules": "allocator.api.rules",
    "explain": "allocator.api.explain",
    "import_data": "allocator.api.importing",
    "investigate": "allocator.api.dispute",
    "late_payment": "allocator.api.interest",
    "report": "allocator.api.report",
    "start_case": "allocator.api.dispute",
    "timeline": "allocator.api.timeline",
}

__all__ = [
    "AuditError",
    "Charges",
    "Dispute",
    "DuosError",
    "DuosWarning",
    "Explanation",
    "InputError",
    "PackError",
    "ReadOptions",
    "ReportSummary",
    "Timeline",
    "Workspace",
    "__version__",
    "allocate",
    "check",
    "compute_charges",
    "diff_rules",
    "explain",
    "import_data",
    "investigate",
    "late_payment",
    "report",
    "start_case",
    "timeline",
]


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module 'allocator' has no attribute {name!r}")
    return getattr(import_module(_MODULES[name]), name)


def __dir__() -> list[str]:
    return __all__
