"""The failures of the audit trail that a front end tells apart."""

from audit.errors import AuditError, KeyReusedError, NotFoundError

__all__ = ["AuditError", "KeyReusedError", "NotFoundError"]
