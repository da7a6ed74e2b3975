"""The catalogue of variables. An entry drives reading, checks, statistics, export and labels."""

from dataclasses import KW_ONLY, dataclass
from typing import NamedTuple

from archive.errors import UsageError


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

    flat_hours: float | None = None  # one value for longer is a stuck sensor; at most 144
    spike: float | None = None  # the most that a value stands out from both neighbours
    # The most that it lies under both, where the eye of a cyclone can take it beyond `spike`.
    drop: float | None = None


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


# Raise it whenever the same values would be judged otherwise: `update` then judges them again.
CHECKS_VERSION = 2


class SeriesKey(NamedTuple):
    """One time series of a source. Levels are never pooled."""

    variable: str
    level: float | None = None  # m above the sea surface; None if unknown or meaningless

    def __str__(self) -> str:
        """As it stands in a sentence."""
        name = described(self.variable).in_sentence
        return name if self.level is None else f"{name} at {self.level:g} m"


HM0 = SeriesKey("hm0")

STANDARD_WIND_HEIGHT = 10.0  # m


def off_standard_height(series: SeriesKey) -> tuple[float, float]:
    """A key that sorts the level nearest 10 m first."""
    return abs((series.level or 0) - STANDARD_WIND_HEIGHT), series.level or 0


WAVE_DIRECTIONS = ("mean_dir", "peak_dir")

_WAVE = "sea_surface_wave_"
_MEAN_PERIOD = _WAVE + "mean_period_from_variance_spectral_density_"
_AT_PEAK = "_at_variance_spectral_density_maximum"

_CATALOGUE = (
    Variable(
        "hm0",
        "Significant wave height",
        "m",
        0,
        25,
        _WAVE + "significant_height",
        aliases="hmo, vhm0, wssh, vcar, wvht, significant height hm0, significant height"
        " spectral analysis, significant height from spectral analysis",
        vague_aliases="hs, hsig, hsign, swh, htsgw, htsgwsfc, sig wh, significant "
        "height, sea surface wave significant height, significant height "
        "of combined wind waves and swell, significant height of wind and "
        "swell waves, wave height",
        label="Hm0",
        digits=2,
        class_width=0.5,
        directions=WAVE_DIRECTIONS,
        extremes_on_update=True,
    ),
    Variable(
        "tp",
        "Peak period",
        "s",
        0.5,
        40,
        _WAVE + "period" + _AT_PEAK,
        aliases="pp1d, vtpk, wppe, dpd, tpeak, tps, rtpeak, rtp, pwp, perpw, tp smooth, "
        "peak period, peakperiode, piekperiode, peak wpd, period at spectral peak, "
        "peak period tp, tp peak, period at peak, modal period, perpwsfc",
        label="Tp",
        fails_with="hm0",
    ),
    Variable(
        "tm01",
        "Mean period m0/m1",
        "s",
        0.5,
        30,
        _MEAN_PERIOD + "first_frequency_moment",
        aliases="tm1, t01, mp1, vtm01, wpfm, mean period tm01, m1 period, mean period "
        "first moment, mean period based on first moment, mean absolute period",
        label="Tm01",
        statistics=False,
        fails_with="hm0",
    ),
    Variable(
        "tm02",
        "Mean zero-crossing period √(m0/m2)",
        "s",
        0.5,
        30,
        _MEAN_PERIOD + "second_frequency_moment",
        aliases="tm2, t02, mp2, vtm02, wpsm, tz, tzero, vtza, wpmh, apd, mean period "
        "tm02, m2 period, zero crossing period, mean zero crossing period, mean "
        "period second moment, mean period based on second moment, mean wpd, "
        "tavd, upcross period",
        vague_aliases="tm, tmean, tavg, tav, ta, mwp, mean period, wave period",
        label="Tm02",
        fails_with="hm0",
    ),
    Variable(
        "te",
        "Energy period m₋₁/m0",
        "s",
        0.5,
        35,
        _MEAN_PERIOD + "inverse_frequency_moment",
        aliases="tm10, tmm10, t0m1, vtm10, energy period, mean energy period, mean period tm10",
        label="Te",
        statistics=False,
        fails_with="hm0",
    ),
    Variable(
        "hmax",
        "Highest single wave",
        "m",
        0,
        45,
        _WAVE + "maximum_height",
        aliases="hmaxd, hmx, vzmx, vcmx, vemh, wmxh, max height, max individual height, "
        "max zero crossing height, height of the highest wave, highest wave, "
        "hauteur max",
        label="Highest wave",
        statistics=False,
        digits=2,
        fails_with="hm0",
    ),
    Variable(
        "h13",
        "Mean of the highest third of the waves",
        "m",
        0,
        25,
        aliases="h13d, vavh, vtdh, whth, h third, height highest 1/3, mean height "
        "highest 1/3, mean height of highest one third, significant height time "
        "domain, significant height from time domain analysis",
        label="H1/3",
        statistics=False,
        digits=2,
        fails_with="hm0",
    ),
    Variable(
        "mean_dir",
        "Mean direction that the waves come from",
        "degree",
        0,
        360,
        _WAVE + "from_direction",
        aliases="vmdr, sswmd, dm, dirm, mdir, thetam, theta mean, thq, mean direction, "
        "mean from direction, dmd",
        vague_aliases="mwd, wavd, wave direction, direction",
        label="Mean direction",
        digits=0,
        class_width=30,
        circular=True,
        fails_with="hm0",
    ),
    Variable(
        "peak_dir",
        "Direction that the waves at the peak come from",
        "degree",
        0,
        360,
        _WAVE + "from_direction" + _AT_PEAK,
        aliases="vped, wpdi, dp, dirp, pdir, pkdir, pwd, thetap, theta peak, dirtp, dir "
        "tp, dirpw, peak direction, principal direction, direction at peak, "
        "principal direction at peak, direction at variance spectral density "
        "maximu, dirpwsfc, dmd p",
        label="Peak direction",
        digits=0,
        class_width=30,
        circular=True,
        fails_with="hm0",
    ),
    Variable(
        "spread",
        "Directional spread at the peak",
        "degree",
        0,
        90,
        _WAVE + "directional_spread" + _AT_PEAK,
        aliases="vpsp, wpds, dpspr, sigmap, sprtp, spr tp, peak spread, peak direction "
        "spread, direction spread at peak, direction spread at variance spectral"
        " density maximum",
        vague_aliases="wave spread, direction spread",
        label="Directional spread",
        statistics=False,
        digits=0,
        class_width=5,
        fails_with="hm0",
    ),
    Variable(
        "mean_spread",
        "Directional spread of the whole sea",
        "degree",
        0,
        90,
        _WAVE + "directional_spread",
        aliases="wmds, mean direction spread",
        vague_aliases="spr, sprd, dspr",
        label="Mean directional spread",
        statistics=False,
        digits=0,
        class_width=5,
        fails_with="hm0",
    ),
    Variable(
        "wind_speed",
        "Wind speed",
        "m/s",
        0,
        80,
        "wind_speed",
        aliases="wspd, wndspd, ws, wsp, ff, wind, windsp, wind velocity, mean wind "
        "speed, horizontal wind speed, velv, vv md, windgeschwindigkeit, windsnelheid",
        label="Wind speed",
        class_width=2,
        level_from="wind_height",
        directions=("wind_dir",),
        checks=Checks(flat_hours=48, spike=20, drop=80),
        extremes_on_update=True,
    ),
    Variable(
        "wind_dir",
        "Direction that the wind comes from",
        "degree",
        0,
        360,
        "wind_from_direction",
        aliases="wdir, wnddir, wd, dd, dwi, wind direction, mean wind direction, wind "
        "from, wind to, dirv, dv md, windrichtung, windrichting",
        label="Wind direction",
        digits=0,
        class_width=30,
        circular=True,
        level_from="wind_height",
    ),
    Variable(
        "wind_gust",
        "Highest gust",
        "m/s",
        0,
        120,
        "wind_speed_of_gust",
        aliases="gst, gspd, gust, gusts, gust speed, wind gust speed, wind gusts, max gust, "
        "instantaneous wind gust",
        label="Wind gust",
        class_width=2,
        level_from="wind_height",
        directions=("wind_dir",),
        checks=Checks(flat_hours=48, spike=30, drop=120),
    ),
    Variable(
        "air_pressure",
        "Air pressure at sea level",
        "hPa",
        850,
        1100,
        "air_pressure_at_mean_sea_level",
        aliases="mslp, slp, msl, prmsl, atms, sea level pressure, mean sea level pressure, "
        "air pressure at sea level, atmospheric pressure at sea level, atmospheric pressure, "
        "barometric pressure, mean barometric pressure, barometer, baro",
        label="Air pressure",
        class_width=5,
        checks=Checks(flat_hours=48, spike=15, drop=80),
    ),
    Variable(
        "air_temperature",
        "Air temperature",
        "°C",
        -60,
        55,
        "air_temperature",
        aliases="air temp, atmp, dryt, t2m, tair, temp air, dry bulb temperature, 2 metre "
        "temperature",
        label="Air temperature",
        checks=Checks(flat_hours=72, spike=10),
    ),
    Variable(
        "sea_temperature",
        "Temperature of the sea near its surface",
        "°C",
        -3,
        40,
        "sea_surface_temperature",
        aliases="sst, sstp, wtmp, sea temp, sea surface temp, water temperature, water temp",
        vague_aliases="sea water temperature",
        label="Sea temperature",
        checks=Checks(spike=5),
    ),
    Variable(
        "water_level",
        "Water level above the source's datum",
        "m",
        -30,
        30,
        label="Water level",
        digits=2,
        class_width=0.25,
        extremes_on_update=True,
    ),
    Variable(
        "tide",
        "Astronomical tide",
        "m",
        -30,
        30,
        label="Tide",
        digits=2,
        class_width=0.25,
    ),
    Variable(
        "surge",
        "Water level less the tide",
        "m",
        -15,
        15,
        label="Surge",
        digits=2,
        class_width=0.1,
        extremes_on_update=True,
    ),
    Variable(
        "current_speed",
        "Speed of the current",
        "m/s",
        0,
        12,
        label="Current speed",
        digits=2,
        class_width=0.1,
        directions=("current_towards",),
        extremes_on_update=True,
    ),
    Variable(
        "current_towards",
        "Direction that the current flows towards",
        "degree",
        0,
        360,
        label="Current direction",
        digits=0,
        class_width=30,
        circular=True,
    ),
    Variable(
        "hm0_wind_sea",
        "Significant height of the wind sea",
        "m",
        0,
        25,
        label="Hm0 of wind sea",
        digits=2,
        class_width=0.5,
        directions=("dir_wind_sea",),
    ),
    Variable(
        "tp_wind_sea",
        "Peak period of the wind sea",
        "s",
        0.5,
        40,
        label="Tp of wind sea",
        fails_with="hm0_wind_sea",
    ),
    Variable(
        "dir_wind_sea",
        "Direction that the wind sea comes from",
        "degree",
        0,
        360,
        label="Direction of wind sea",
        digits=0,
        class_width=30,
        circular=True,
        fails_with="hm0_wind_sea",
    ),
    Variable(
        "hm0_swell",
        "Significant height of the swell",
        "m",
        0,
        25,
        label="Hm0 of swell",
        digits=2,
        class_width=0.5,
        directions=("dir_swell",),
    ),
    Variable(
        "tp_swell",
        "Peak period of the swell",
        "s",
        0.5,
        40,
        label="Tp of swell",
        fails_with="hm0_swell",
    ),
    Variable(
        "dir_swell",
        "Direction that the swell comes from",
        "degree",
        0,
        360,
        label="Direction of swell",
        digits=0,
        class_width=30,
        circular=True,
        fails_with="hm0_swell",
    ),
)

VARIABLES = {variable.name: variable for variable in _CATALOGUE}

# What results speak of beside the variables.
_COMPUTED = {
    variable.name: variable
    for variable in (
        Variable("crest", "Highest crest", "m", 0, 30, label="Highest crest", digits=2),
        Variable("power", "Wave power per metre of crest", "W/m", 0, 1e7, label="Wave power"),
    )
}


def described(name: str) -> Variable:
    """The label and unit of whatever a `variable` column names."""
    return VARIABLES.get(name) or _COMPUTED[name]


def variable_named(name: str) -> Variable:
    """For a name that a user typed."""
    if name not in VARIABLES:
        raise UsageError(f'There is no variable "{name}". There are: {", ".join(VARIABLES)}.')
    return VARIABLES[name]
