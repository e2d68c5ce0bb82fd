"""Cell addresses such as B7. Rows and columns count from zero."""

from functools import lru_cache


def address(row: int, column: int) -> str:
    return f"{_letters(column)}{row + 1}"


@lru_cache(maxsize=256)
def _letters(column: int) -> str:
    earlier, last = divmod(column, 26)
    return _letters(earlier - 1) + chr(ord("A") + last) if column >= 0 else ""


def column_number(letters: str) -> int:
    number = 0
    for letter in letters.upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    return number - 1
