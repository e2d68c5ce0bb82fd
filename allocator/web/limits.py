"""How much a request may hold. docs/service.md lists these, and GET /api/health gives them."""

from dataclasses import dataclass

MAX_ROWS = 10_000
# Each row of a history is decided on its own, once for each period.
MAX_HISTORY_ROWS = 1_000
MAX_READINGS = 200_000
MAX_READING_COLUMNS = 120
MAX_YEARS = 20
MAX_FILES = 200
MAX_PAGE = 500


@dataclass(frozen=True)
class Limits:
    body_bytes: int = 20_000_000
    upload_bytes: int = 1_000_000_000
    # Uploads that are arriving, waiting or being worked on.
    uploads_at_once: int = 8
    # How long a body may stall, or fall behind a thousand bytes a second.
    stalled_seconds: int = 30
    uploads_kept: int = 20
    upload_kept_seconds: int = 24 * 60 * 60
