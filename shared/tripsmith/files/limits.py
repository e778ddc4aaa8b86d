"""The most that one file may hold."""

from tripsmith.limits import MAX_BODY_BYTES, MAX_ENTRY_TIMES

MAX_FILE_BYTES = MAX_BODY_BYTES  # Packed or unpacked.
MAX_ROWS = 10_000
MAX_MATRIX_IDS = 2_000
MAX_COLUMNS = MAX_MATRIX_IDS + 1
MAX_CELLS = MAX_COLUMNS**2
MAX_VALUE_CHARACTERS = 200  # Of a number, a duration, a price or a header.
MAX_CELL_CHARACTERS = 2**22  # The outline of a park, written as WKT, can be long.
MAX_HOURS_CHARACTERS = 1_000_000  # Of all the different opening hours, which are slow to read.
MAX_UNREAD_CELLS = 1_000  # Of a column of hours, which are slower still when they fail.
MAX_LIST_ITEMS = MAX_ENTRY_TIMES  # Of one cell.
MAX_JSON_PARTS = {"{": ("objects", 200_000), "[": ("lists", 1_000_000), ",": ("values", 2_000_000)}
MAX_JSON_KEYS = 50_000  # Different ones, each of which takes far more memory than its text.
MAX_JSON_STRINGS = 600_000  # Not counting the keys.
MAX_SHEETS = 100
MAX_ARCHIVE_MEMBERS = 2_000
MAX_XML_ELEMENTS = 600_000
MAX_NESTING = 64

TOO_LARGE = f"is larger than the limit of {MAX_FILE_BYTES // 2**20} MB"
TOO_MANY_COLUMNS = f"has more columns than the limit of {MAX_COLUMNS:,}"
TOO_MANY_ROWS = f"has more rows than the limit of {MAX_ROWS:,}; keep the places of one region"
