"""What `tide` computes."""

from archive.products.tide import LEVELS
from archive.store.schema.area import (
    BYTES,
    INTEGER,
    REAL,
    REALS,
    TEXT,
    TIME,
    Area,
    column,
    unique_in_source,
)

AREA = Area(36, "tide")

AREA.results(
    "tidal_constituents",
    "A harmonic constituent that the record of water levels resolves.",
    column("name", TEXT, "Its name in capitals, such as M2."),
    column("amplitude", REAL, "Its amplitude in m, free of the nodal modulation."),
    column("phase", REAL, "Its Greenwich phase lag for UTC, in degrees from 0 to 360."),
    column("speed", REAL, "Its angular speed, in degrees an hour."),
    column("amplitude_error", REAL, "Half the 95% interval of the amplitude, in m."),
    column("phase_error", REAL, "Half the 95% interval of the phase, in degrees; at most 180."),
    unique_in_source("name"),
)

_UNRESOLVED = "NULL unless M2, S2, N2, K1 and O1 are resolved"
_WHEN_NULL = dict.fromkeys(LEVELS, f"; {_UNRESOLVED} and the tide is twice daily") | {
    "msl": "",
    **dict.fromkeys(["hat", "lat"], f"; over 19 years, and {_UNRESOLVED}"),
    **dict.fromkeys(["mhhw", "mllw"], f"; {_UNRESOLVED} and the tide is not negligible"),
}

AREA.results(
    "tidal_levels",
    "A source's tidal levels and its trend of mean sea level, from its latest harmonic analysis.",
    column("datum", TEXT, "What the levels count from; NULL if no file names it.", null=True),
    column("msl_year", INTEGER, "The year to whose mean sea level all the levels refer."),
    *(
        column(
            name, REAL, f"{meaning}, in m above the datum{_WHEN_NULL[name]}.", null=name != "msl"
        )
        for name, meaning in LEVELS.items()
    ),
    column(
        "trend",
        REAL,
        "The rise of mean sea level against the datum, in m a year; NULL with under 10 years.",
        null=True,
    ),
    column("trend_lower", REAL, "The lower end of its 95% interval, in m a year.", null=True),
    column("trend_upper", REAL, "The upper end of its 95% interval, in m a year.", null=True),
    column(
        "form_factor",
        REAL,
        "(K1 + O1) / (M2 + S2); NULL if one is not resolved or the tide is negligible.",
        null=True,
    ),
    column(
        "regime",
        TEXT,
        "semidiurnal; mixed, mainly semidiurnal; mixed, mainly diurnal; diurnal; or negligible.",
        null=True,
    ),
    column("surge_std", REAL, "The standard deviation of the surge, in m."),
    column("first_time", TIME, "The time of the first water level that was fitted."),
    column("last_time", TIME, "The time of the last one. Later ones are predicted."),
    column("observed_days", INTEGER, "The number of days with a fitted water level."),
    column("latitude", REAL, "The station's, in degrees north; NULL if it had none.", null=True),
    unique_in_source(),
)

AREA.results(
    "_tide_forecasts",
    "The constituents with their nodal corrections, for the time until the next analysis.",
    column("open_from", TIME, "Water levels from here on may change without a new analysis."),
    column("open_until", TIME, "A later water level needs one."),
    column("digest", BYTES, "Of the water levels before `open_from`."),
    column("sea_level", REALS, "Hours since 1970, the mean level then in m, and m a year."),
    column("speeds", REALS, "Of each constituent, in degrees an hour."),
    column("first_knot", INTEGER, "The number of the first knot, of one every 16 days from 1970."),
    column("envelopes", REALS, "In m, by knot and constituent: the real and the imaginary part."),
    unique_in_source(),
)
