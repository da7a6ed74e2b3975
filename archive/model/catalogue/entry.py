"""What an entry of the catalogue says."""

from dataclasses import KW_ONLY, dataclass


@dataclass(frozen=True)
class Quantity:
    """Anything that a file can hold a column of.

    `aliases` is what files call it besides its name and its CF name: best first, with commas
    between. Case, punctuation, word order and words such as "wave" and "of" do not count.
    `vague_aliases` leave the definition open, and serve with a notice when there is no better.
    """

    name: str
    meaning: str
    unit: str
    low: float  # values outside [low, high] fail quality control
    high: float
    standard_name: str | None = None
    _: KW_ONLY
    aliases: str = ""
    vague_aliases: str = ""


@dataclass(frozen=True, kw_only=True)
class Checks:
    """Limits of the QARTOD tests beside the range, wide enough that no real storm fails."""

    flat_hours: float | None = None  # one value for longer is a stuck sensor; at most 240
    steady_up_to: float | None = None  # such values, 0 too, can truly last
    spike: float | None = None  # the most that a value stands out from both neighbours
    # The most that it lies under both, where the eye of a cyclone can take it beyond `spike`.
    drop: float | None = None
    step: float | None = None  # the most that it changes from one reading to the next in an hour
    tidal: bool = False  # then the tide's own change does not count, and `step` finds spikes too


@dataclass(frozen=True, kw_only=True)
class Variable(Quantity):
    """A quantity that is kept as a time series, with a quality of its own."""

    label: str  # in tables and on axes
    digits: int = 1  # decimals shown
    class_width: float = 1.0
    circular: bool = False
    level_from: str | None = None  # the column by which a file gives its level
    directions: tuple[str, ...] = ()  # the variables that can sort it into sectors
    fails_with: str | None = None  # a variable from the same sensor, whose failure it shares
    checks: Checks = Checks()
    statistics: bool = True  # by month and year; a direction has none
    extremes_on_update: bool = False  # any variable but a direction has them on request

    @property
    def in_sentence(self) -> str:
        """Words lose their capital; a symbol such as Hm0 keeps it."""
        is_symbol = len(self.label) <= 2 or any(map(str.isdigit, self.label))
        return self.label if is_symbol else self.label[0].lower() + self.label[1:]
