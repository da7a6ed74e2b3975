"""One line to its fields."""

import csv
import re
from bisect import bisect_right

BLANKS = ""  # as a delimiter: any run of blanks
DELIMITERS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", BLANKS: "blanks"}
COMMENT_MARKS = ("#", "%", "!", "//", "```")

Span = tuple[int, int]

_TOKEN = re.compile(r'"[^"]*"|\S+')
# In a header, what is in brackets belongs to the name before it.
_HEADING = re.compile(r'"[^"]*"|(?:\([^()]*\)|\[[^\[\]]*\]|\S)+(?: ?\([^()]*\)| ?\[[^\[\]]*\])*')
_WIDE_HEADING = re.compile(r"\S+(?: \S+)*")
_OPEN_BRACKET = re.compile(r"[(\[][^)\]]*$")
_CLOSING = re.compile(r"[^(\[]*[)\]]")
_UNIT = re.compile(r"\([^()]*\)|\[[^\[\]]*\]|\S+")


def split(line: str, delimiter: str) -> list[str]:
    if '"' not in line:
        return line.split(delimiter or None)
    if delimiter == BLANKS:
        return [token.strip('"') for token in _TOKEN.findall(line)]
    try:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return line.split(delimiter)


def split_headings(line: str, delimiter: str) -> list[str]:
    """As `split`, but an unquoted "Dir (deg, true)" stays whole."""
    cells = split(line, delimiter)
    if delimiter not in (",", ";"):
        return cells
    for start in reversed(range(len(cells) - 1)):
        if _OPEN_BRACKET.search(cells[start]):
            ends = (
                end
                for end in range(start + 1, min(start + 4, len(cells)))
                if _CLOSING.match(cells[end])
            )
            if (end := next(ends, None)) is not None:
                cells[start : end + 1] = [delimiter.join(cells[start : end + 1])]
    return cells


def uncommented(line: str) -> str:
    """The line with blanks for its comment mark, so that its columns stay in place."""
    return re.sub(r"^ *[#%!]+", lambda mark: " " * len(mark[0]), line)


def is_empty(line: str) -> bool:
    return not line.strip(' \t,;|"')


def is_comment(line: str) -> bool:
    return line.lstrip(' "').startswith(COMMENT_MARKS)


def heading_spans(line: str, wide: bool = False) -> list[Span]:
    """Where the names stand in a header of blanks. With `wide`, one blank does not end a name."""
    return [found.span() for found in (_WIDE_HEADING if wide else _HEADING).finditer(line)]


def token_spans(line: str) -> tuple[Span, ...]:
    return tuple(found.span() for found in _UNIT.finditer(line))


def columns_above(tokens: tuple[Span, ...], headings: list[Span]) -> list[int] | None:
    """For each token of a fixed-width line, the heading that it stands under; None if unclear."""
    starts = [start for start, _ in headings]
    places = []
    for start, end in tokens:
        after = bisect_right(starts, start)
        overlaps = {
            place: min(end, headings[place][1]) - max(start, headings[place][0])
            for place in range(max(after - 1, 0), min(after + 1, len(headings)))
        }
        best = max(overlaps, key=overlaps.__getitem__)
        if overlaps[best] < 0:
            return None
        places.append(best)
    return places if len(set(places)) == len(places) else None
