"""Users' text and times, on their way in and out."""

import re
from datetime import UTC, datetime

from archive.errors import UsageError

# In English whatever the locale, since NDBC's addresses have them too.
MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")

# Control characters, line separators, and the marks that reverse the direction of writing.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


def printable(text: str) -> str:
    """One line that cannot steer a terminal: control characters appear as escapes."""
    return _UNPRINTABLE.sub(lambda found: ascii(found.group())[1:-1], text)


def storable(text: str) -> str:
    """Text that PostgreSQL takes, from a name that may hold undecodable bytes."""
    return text.encode(errors="backslashreplace").decode().replace("\0", "\\x00")


def spreadsheet_safe(text: str) -> str:
    """Text that a spreadsheet will not run as a formula when it opens a CSV file."""
    dangerous = text.lstrip().startswith(("=", "+", "-", "@")) or text.startswith(("\t", "\r"))
    return f"'{text}" if dangerous else text


def parse_time(time: str | datetime) -> datetime:
    """An ISO 8601 time; UTC unless it names an offset."""
    if isinstance(time, str):
        try:
            time = datetime.fromisoformat(time.strip())
        except ValueError:
            raise UsageError(
                f'"{time}" is not a time. Write it as 2021-03-04 or 2021-03-04T05:30.'
            ) from None
    try:
        return time.astimezone(UTC) if time.tzinfo else time.replace(tzinfo=UTC)
    except OverflowError:
        raise UsageError(f"{time} lies outside the years 1 to 9999 in UTC.") from None


def show_time(time: datetime) -> str:
    """A time in UTC, to the minute where that says all."""
    precision = "auto" if time.second or time.microsecond else "minutes"
    return time.astimezone(UTC).replace(tzinfo=None).isoformat(" ", precision)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def in_years(period: float) -> str:
    return f"{period:,.10g} year{'' if period == 1 else 's'}"
