"""How long a period to ask for at once."""

from dataclasses import dataclass
from datetime import timedelta

from archive.jobs.fetch.download import CutShort, DownloadError, TooMuch

_SHORTEST = timedelta(hours=1)
_LONGEST = timedelta(days=4 * 366)
_GOOD_SIZE = 8 << 20  # bytes
_MOST_CUTS = 3  # a server may fail halfway for lack of memory, but a bad line stays bad


@dataclass
class Pieces:
    length: timedelta = timedelta(days=366)
    _most: timedelta = length  # of a period with rows
    _cuts: int = 0

    def after_nothing(self) -> None:
        """Decades may pass before a station begins, or after it has ended."""
        self.length = min(2 * self.length, _LONGEST)

    def after(self, asked: timedelta, size: int) -> None:
        fitting = asked / 2 if size > _GOOD_SIZE else 2 * self.length
        self.length = max(min(fitting, self._most), _SHORTEST)

    def halve(self, asked: timedelta, error: DownloadError) -> bool:
        """False if a shorter period would not help."""
        self._cuts += isinstance(error, CutShort)
        may_help = isinstance(error, TooMuch | CutShort) and self._cuts <= _MOST_CUTS
        self.length = max(asked / 2, _SHORTEST)
        self._most = min(self._most, self.length)
        return may_help and asked > _SHORTEST
