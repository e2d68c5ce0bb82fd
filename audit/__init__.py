"""An append-only, hash-chained trail of decisions. The format is described in docs/audit.md."""

from audit.codec import Decision, Scalar, digest_of
from audit.database import FORMAT
from audit.errors import AuditError, DamagedError, KeyReusedError, NotFoundError
from audit.losses import Loss
from audit.record import Head, Once, RunRecord, read_head
from audit.run import Run
from audit.search import Found
from audit.trail import Trail
from audit.verify import Problem, Verification

__all__ = [
    "FORMAT",
    "AuditError",
    "DamagedError",
    "Decision",
    "Found",
    "Head",
    "KeyReusedError",
    "Loss",
    "NotFoundError",
    "Once",
    "Problem",
    "Run",
    "RunRecord",
    "Scalar",
    "Trail",
    "Verification",
    "digest_of",
    "read_head",
]
