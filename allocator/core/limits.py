"""How large an input may be. Each limit is well above real use; docs/files.md and published-data.md list them."""

from typing import NamedTuple

MIB = 2**20

MAX_FILE_BYTES = 64_000_000_000
MAX_JSON_BYTES = 200_000_000
MAX_LINE_BYTES = 1_000_000
MAX_COLUMNS = 2_000
MAX_CELL_CHARACTERS = 1_000
# How far down a file or sheet the header may be, not counting blank rows.
MAX_TITLE_ROWS = 100

# A workbook or a JSON file is held in memory whole.
MAX_CELLS = 40_000_000
MAX_SHEET_TEXT_BYTES = 2_000_000_000
# The text in one block of a Parquet file or a frame, which is five million cells.
MAX_BLOCK_BYTES = 2_000_000_000

MAX_PORTFOLIO_ROWS = 100_000_000
MAX_ROWS_OF_ONE_MPAN = 100_000
# Different spellings in one column of codes or choices.
MAX_SPELLINGS = 100_000


class ArchiveLimits(NamedTuple):
    """Sizes are unpacked, and count any archives inside. Zero sets no further limit."""

    members: int
    total_bytes: int
    member_bytes: int = 0
    # How many times the whole, or a member, may expand. Small files may shrink as they like.
    ratio: int = 0
    ratio_from_bytes: int = 0


WORKBOOK = ArchiveLimits(5_000, 2_000_000_000, ratio=200, ratio_from_bytes=20_000_000)
# The largest published table is 34 MB, and MDD's tables shrink about fifty times.
DOWNLOAD = ArchiveLimits(2_000, 2048 * MIB, member_bytes=256 * MIB, ratio=300, ratio_from_bytes=10 * MIB)
MAX_ARCHIVE_DEPTH = 3
SCHEDULE_WORKBOOK = DOWNLOAD._replace(total_bytes=128 * MIB)
