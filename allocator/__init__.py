"""Allocate, check and explain Great Britain's distribution (DUoS) tariffs.

The names here are the public API, described in docs/python.md. Every module below this one is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from allocator.core.errors import DuosError, DuosWarning, InputError, PackError
from allocator.core.version import __version__
from audit.errors import AuditError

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
    from allocator.files.options import ReadOptions

# Each is imported on first use, so that the command line starts quickly.
_MODULES = {
    "Charges": "api.charges",
    "Dispute": "api.dispute",
    "Explanation": "allocation.explanation",
    "ReadOptions": "files.options",
    "ReportSummary": "api.report",
    "Timeline": "api.timeline",
    "Workspace": "api.workspace",
    "allocate": "api.allocate",
    "check": "api.allocate",
    "compute_charges": "api.charges",
    "diff_rules": "api.rules",
    "explain": "api.explain",
    "import_data": "api.importing",
    "investigate": "api.dispute",
    "late_payment": "api.interest",
    "report": "api.report",
    "start_case": "api.dispute",
    "timeline": "api.timeline",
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
    return getattr(import_module(f"allocator.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
