"""How large an input may be. Each limit is well above real use; docs/files.md lists them."""

MAX_FILE_BYTES = 64_000_000_000
MAX_JSON_BYTES = 200_000_000
MAX_LINE_BYTES = 1_000_000
MAX_COLUMNS = 2_000
MAX_CELL_CHARACTERS = 1_000
# How far down a file or sheet the header may be, not counting blank rows.
MAX_TITLE_ROWS = 100

# A workbook or a JSON file is held in memory whole.
MAX_CELLS = 40_000_000
MAX_UNPACKED_BYTES = 2_000_000_000
MAX_EXPANSION = 200
MAX_ARCHIVE_MEMBERS = 5_000
# The text in one block of a Parquet file or a frame, which is five million cells.
MAX_BLOCK_BYTES = 2_000_000_000

MAX_PORTFOLIO_ROWS = 100_000_000
MAX_ROWS_OF_ONE_MPAN = 100_000
# Different spellings in one column of codes or choices.
MAX_SPELLINGS = 100_000
