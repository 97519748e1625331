"""Decimal marks and thousands separators, told apart by what the whole table shows."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from fieldlog.errors import InputError

_NUMERIC = re.compile(
    r"""[+−-]?[.,]?\d[\d.,]*(?:['’\s]\d{3}[\d.,]*)*(?:e[+-]?\d+)?\s*(?:m|ft|usft|g|gon)?
        |\d+[°º :-]+\d+['′ :-]+[\d.,]+["″]?""",
    re.IGNORECASE | re.VERBOSE,
)
# 1,234 and 1.234 are a thousand and more in one country, and little over one in the next.
_EITHER = re.compile(r"[+−-]?[1-9]\d{0,2}([.,])\d{3}")
_DECIMAL = re.compile(r"[+−-]?\d*([.,])\d+")
_GROUPED = re.compile(r"[+−-]?[1-9]\d{0,2}([.,'’\s])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d+)?")
_WHOLE = re.compile(r"[+−-]?[1-9]\d*")
_EXPONENT = re.compile(r"[+−-]?\d(?:[.,](\d*))?e\+(\d{1,3})", re.IGNORECASE)


@dataclass(frozen=True)
class Marks:
    """Which of the point and the comma a table uses for decimals, and which for thousands."""

    decimal: frozenset[str]
    thousands: frozenset[str]


def looks_numeric(cell: str) -> bool:
    return len(cell) < 40 and _NUMERIC.fullmatch(cell) is not None


def find_marks(cells: Iterable[str], separator: str) -> Marks:
    decimal, thousands, unproven = set(), set(), set()
    has_whole_numbers = False
    for cell in cells:
        if found := _EITHER.fullmatch(cell):
            unproven.add(found[1])
        elif found := _DECIMAL.fullmatch(cell):
            decimal.add(found[1])
        elif found := _GROUPED.fullmatch(cell):
            thousands.add(found[1])
            decimal.update(found[2] or "")
        elif _WHOLE.fullmatch(cell):
            has_whole_numbers = True
    if not decimal:
        # Three decimals are the surveyor's habit, so a table that has nothing else means them.
        by_habit = separator == ";" or (separator != "," and not has_whole_numbers)
        decimal = ({","} if unproven == {","} and by_habit else {"."}) - thousands
    return Marks(frozenset(decimal), frozenset(thousands))


def plain_number(number: str, marks: Marks) -> str:
    """The same number with no thousands separators."""
    if found := _EITHER.fullmatch(number):
        mark = found[1]
        if (mark in marks.decimal) == (mark in marks.thousands):
            raise InputError(
                f"'{number}' could be {number.replace(mark, '')} or a decimal fraction.",
                "Use one decimal mark throughout, and no thousands separators.",
            )
        return number if mark in marks.decimal else number.replace(mark, "")
    if found := _GROUPED.fullmatch(number):
        return number.replace(found[1], "")
    found = _EXPONENT.fullmatch(number)
    if found and int(found[2]) > len(found[1] or ""):
        raise InputError(
            f"'{number}' has lost its last digits, as in a narrow spreadsheet column.",
            "Format the column as a number with decimals, and save the file again.",
        )
    return number
