class AuditError(Exception):
    """The trail cannot do what was asked. The message names the cause."""


class NotFoundError(AuditError):
    """The trail holds no such run, decision or attachment."""


class DamagedError(AuditError):
    """Something in the trail is missing, or is not what was recorded."""


class KeyReusedError(AuditError):
    """An idempotency key was already used for a different request."""
