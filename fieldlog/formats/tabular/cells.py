"""Split a typed table's lines into cells: at a separator, or at runs of blanks."""

import csv
import re
from collections.abc import Iterator, Sequence

from fieldlog.errors import InputError
from fieldlog.formats.common.source import Source
from fieldlog.formats.tabular.headings import Column, Layout
from fieldlog.formats.tabular.numbers import looks_numeric

BLANKS = " "
# The comma comes late because it is also a decimal mark, and blanks pad every other separator.
SEPARATORS = ("\t", ";", "|", ",", BLANKS)
COMMENT_MARKS = ("#", "//")

Span = tuple[int, int]

_LONGEST_HEADER = 50  # In words. Trying every run of them in a page of prose takes seconds.
_WORD = re.compile(r'"(?:[^"]|"")*"(?!\S)|\S+')
_PHRASE = re.compile(r'"(?:[^"]|"")*"(?!\S)|\S+(?: [^\s"]\S*)*')
_SPACED_ANGLE = re.compile(r"""\d{1,3}°? [0-5]\d['′]? [0-5]\d(?:[.,]\d+)?["″]?|\d+° \d+' \S+""")
_BARE_NUMBER = re.compile(r"[+-]?[\d.,]+")
_FRACTION = re.compile(r"[+-]?\d+[.,]\d+(?!\S)")


def split_line(text: str, separator: str) -> list[str]:
    """One line by itself, to try a separator on it."""
    if separator == BLANKS:
        return [_unquoted(word) for word in _WORD.findall(text)]
    cells = next(csv.reader([text[:20_000]], delimiter=separator, skipinitialspace=True), [])
    return [cell.strip() for cell in cells]


def is_row_of_numbers(text: str) -> bool:
    """Whether, by some separator or other, the line looks like data and not like prose."""
    if text.lstrip().startswith(COMMENT_MARKS):
        return False
    for separator in SEPARATORS:
        cells = [cell for cell in split_line(text[:2000], separator) if cell]
        numbers = sum(map(looks_numeric, cells))
        if numbers >= 3 or (numbers == 2 and len(cells) <= 4):
            return True
    return False


def separated_rows(source: Source, first: int, separator: str) -> Iterator[tuple[int, list[str]]]:
    """Each row from line `first` on, with the line it starts on. A quoted cell may span lines."""
    lines, index = source.lines, first - 1
    while index < len(lines):
        start, text = index, lines[index]
        if '"' not in text or text.lstrip().startswith(COMMENT_MARKS):
            cells, index = text.split(separator), index + 1
        else:
            cells, length = _quoted_row(source, start, separator)
            index += length
        yield start + 1, [cell.strip() for cell in cells]


def _quoted_row(source: Source, start: int, separator: str) -> tuple[list[str], int]:
    def read(strict: bool) -> tuple[list[str], int]:
        # The empty line at the end shows up a quote left open on the last one.
        lines = source.lines
        rest = (lines[i] + "\n" if i < len(lines) else "" for i in range(start, len(lines) + 1))
        reader = csv.reader(rest, delimiter=separator, skipinitialspace=True, strict=strict)
        return next(reader), reader.line_num

    try:
        cells, length = read(strict=False)
        # A stray quote would swallow the rows below it, so a row that runs on must be faultless.
        if length > 1:
            cells, length = read(strict=True)
            if any("\n" in cell and cell.count(separator) >= 2 * length - 2 for cell in cells):
                raise csv.Error
    except csv.Error as error:
        raise source.refusal(
            start + 1, "A quotation mark here is not closed.", "Close it, or take it out."
        ) from error
    return cells, length


def spaced_headings(text: str, layout: Layout) -> list[tuple[str, Span]]:
    """The headings of a blank-separated header, where "Slope distance (m)" is still one."""
    if len(text.split(maxsplit=_LONGEST_HEADER)) > _LONGEST_HEADER:
        return []
    headings = []
    for phrase in _PHRASE.finditer(text[:2000]):
        words = list(_WORD.finditer(text, *phrase.span()))
        # Beside wider gaps, one blank does not part a heading that is unknown to us.
        if len(words) <= 3 and not layout.column(words[-1][0]).name and "  " in text.strip():
            words = [phrase]
        while words:
            count = next(
                (n for n in (4, 3, 2) if n <= len(words) and _is_heading(words[:n], layout)), 1
            )
            span = words[0].start(), words[count - 1].end()
            headings.append((_unquoted(text[span[0] : span[1]]), span))
            del words[:count]
    return headings


def _is_heading(words: Sequence[re.Match[str]], layout: Layout) -> bool:
    is_axis = any(word[0].lower() in ("x", "y", "z") for word in words)
    return not is_axis and layout.column(" ".join(word[0] for word in words)).name is not None


def spaced_cells(text: str, columns: Sequence[Column], spans: Sequence[Span]) -> list[str]:
    """A blank-separated row. Only a place under the headings can show which cell is empty."""
    phrases = list(_PHRASE.finditer(text))
    if len(phrases) > 1 and (cells := _under_headings(phrases, spans)):
        return cells
    if len(phrases) == len(columns):
        return [_unquoted(phrase[0]) for phrase in phrases]
    cells, surplus = _word_by_word(text, columns)
    row = cells + surplus
    if _lacks_a_reading(cells, columns) or (spans and surplus) or _is_shifted(row, columns):
        raise InputError(
            f"There are {len(split_line(text, BLANKS))} values for {len(columns)} columns, "
            "and blanks do not show which is which.",
            "Put - in each empty cell and quotes around text with blanks, or separate with commas.",
        )
    return row


def _word_by_word(text: str, columns: Sequence[Column]) -> tuple[list[str], list[str]]:
    """The cells, and the words left over. An angle can take three words, and a last note all."""
    words, cells = split_line(text, BLANKS), []
    for column in columns:
        count = 1
        if column.quantity == "angle" and _SPACED_ANGLE.fullmatch(" ".join(words[:3])):
            count = 3
        elif column is columns[-1] and column.name in ("code", "note"):
            count = len(words)
        if words:
            cells.append(" ".join(words[:count]))
            del words[:count]
    return cells, words


def _lacks_a_reading(cells: Sequence[str], columns: Sequence[Column]) -> bool:
    """A point with no height is usual. In a book, any of the readings could be the absent one."""
    missing = [column for column in columns[len(cells) :] if column.quantity != "text"]
    is_short = bool(missing) and len(cells) > 1 and _BARE_NUMBER.fullmatch(cells[-1]) is not None
    return is_short and missing[0].name not in ("north", "east", "height")


def _is_shifted(cells: Sequence[str], columns: Sequence[Column]) -> bool:
    """`BM 1 5110.75 7390.12 11.50` has a number too many, because its name has a blank in it."""
    lengths = [index for index, column in enumerate(columns) if column.quantity == "length"]
    if len(lengths) < 2 or not lengths[0] or len(cells) <= lengths[-1] + 1:
        return False
    first, second, surplus = cells[lengths[0]], cells[lengths[1]], cells[lengths[-1] + 1]
    return first.isdigit() and all(map(_FRACTION.match, (second, surplus)))


def _under_headings(phrases: Sequence[re.Match[str]], spans: Sequence[Span]) -> list[str] | None:
    cells = [""] * len(spans)
    for phrase in phrases:
        above = [
            i
            for i, (left, right) in enumerate(spans)
            if left < phrase.end() and phrase.start() < right
        ]
        if len(above) != 1 or cells[above[0]]:
            return None
        # Text is set flush left or right. A mere overlap can be chance.
        left, right = spans[above[0]]
        if phrase.start() != left and phrase.end() != right:
            return None
        cells[above[0]] = _unquoted(phrase[0])
    return cells


def _unquoted(word: str) -> str:
    if len(word) > 1 and word[0] == word[-1] == '"':
        return word[1:-1].replace('""', '"').strip()
    return word
