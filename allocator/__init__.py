"""Allocate, check and explain Great Britain's distribution (DUoS) tariffs.

The names here are the public API, described in docs/python.md. Every module below this one is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from allocator.core.version import __version__

if TYPE_CHECKING:
    from allocator.allocation.explanation import Explanation
    from allocator.api.allocate import allocate, check
    from allocator.api.bands import Bands, bands
    from allocator.api.case_starts import start_case
    from allocator.api.cases import CaseRegister, SavedCase
    from allocator.api.charges import Charges, compute_charges
    from allocator.api.claims import claims
    from allocator.api.dispute import Dispute, investigate
    from allocator.api.explain import explain
    from allocator.api.importing import import_data
    from allocator.api.interest import late_payment
    from allocator.api.policy import check_policy, draft_policy
    from allocator.api.report import ReportSummary, report
    from allocator.api.rules import diff_rules
    from allocator.api.timeline import Timeline, timeline
    from allocator.api.updating import update_data
    from allocator.api.workspace import Workspace
    from allocator.core.errors import DuosError, DuosWarning, InputError, PackError
    from allocator.files.options import ReadOptions
    from audit.errors import AuditError

# Each is imported on first use, so that the command line starts quickly and can take Ctrl-C at once.
_NAMES_BY_MODULE = {
    "allocator.allocation.explanation": ("Explanation",),
    "allocator.api.allocate": ("allocate", "check"),
    "allocator.api.bands": ("Bands", "bands"),
    "allocator.api.cases": ("CaseRegister", "SavedCase"),
    "allocator.api.charges": ("Charges", "compute_charges"),
    "allocator.api.claims": ("claims",),
    "allocator.api.dispute": ("Dispute", "investigate"),
    "allocator.api.case_starts": ("start_case",),
    "allocator.api.explain": ("explain",),
    "allocator.api.importing": ("import_data",),
    "allocator.api.interest": ("late_payment",),
    "allocator.api.policy": ("check_policy", "draft_policy"),
    "allocator.api.report": ("ReportSummary", "report"),
    "allocator.api.rules": ("diff_rules",),
    "allocator.api.timeline": ("Timeline", "timeline"),
    "allocator.api.updating": ("update_data",),
    "allocator.api.workspace": ("Workspace",),
    "allocator.core.errors": ("DuosError", "DuosWarning", "InputError", "PackError"),
    "allocator.files.options": ("ReadOptions",),
    "audit.errors": ("AuditError",),
}

__all__ = [
    "AuditError",
    "Bands",
    "CaseRegister",
    "Charges",
    "Dispute",
    "DuosError",
    "DuosWarning",
    "Explanation",
    "InputError",
    "PackError",
    "ReadOptions",
    "ReportSummary",
    "SavedCase",
    "Timeline",
    "Workspace",
    "__version__",
    "allocate",
    "bands",
    "check",
    "check_policy",
    "claims",
    "compute_charges",
    "diff_rules",
    "draft_policy",
    "explain",
    "import_data",
    "investigate",
    "late_payment",
    "report",
    "start_case",
    "timeline",
    "update_data",
]


def __getattr__(name: str) -> Any:
    for module, names in _NAMES_BY_MODULE.items():
        if name in names:
            return getattr(import_module(module), name)
    raise AttributeError(f"module 'allocator' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
