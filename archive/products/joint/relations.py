"""What `joint` computes."""

from typing import Any

import sqlalchemy as sa

from archive.store.schema.area import (
    BOOLEAN,
    INTEGER,
    LEVEL_COMMENT,
    REAL,
    SMALL,
    TEXT,
    Area,
    column,
    level_column,
    unique_in_source,
)

AREA = Area(60, "joint")

Columns = list[sa.Column[Any]]


def _period_years() -> sa.Column[Any]:
    return column("period_years", REAL, "The return period, in years.")


def _wind_height() -> Columns:
    return [
        column(
            "wind_height",
            REAL,
            "The height that the wind is for, in m; NULL if unknown.",
            null=True,
        ),
        column("is_hub_height", BOOLEAN, "Whether that is the stated hub height."),
    ]


def _wind_class() -> Columns:
    return [
        *_wind_height(),
        column("wind_low", REAL, "The lower limit of the class of wind speed, in m/s; included."),
        column("wind_high", REAL, "Its upper limit, in m/s; not included."),
    ]


def _records() -> sa.Column[Any]:
    return column("records", INTEGER, "The number of sea states in the class.")


AREA.results(
    "associated_values",
    "What one variable is at the peak of an event in which another reaches a default return level.",
    column("leading_variable", TEXT, "The variable that is at its return level."),
    column("leading_level", REAL, LEVEL_COMMENT, null=True),
    column("leading_source", TEXT, "The source that gives it."),
    _period_years(),
    column("leading_value", REAL, "The return level, in the leading variable's unit."),
    column("variable", TEXT, "The variable that comes with it."),
    level_column(),
    column("variable_source", TEXT, "The source that gives that variable."),
    column(
        "value",
        REAL,
        "Its median in such events, in `unit`. A water level is above its source's datum, at "
        "the mean sea level of `tidal_levels`.",
    ),
    column("lower", REAL, "5% of such events have less than this, in `unit`."),
    column("upper", REAL, "5% of such events have more than this, in `unit`."),
    column("unit", TEXT, "The unit of the variable that comes with it."),
    column("n", INTEGER, "The number of observed events that have both."),
    column("is_extrapolated", BOOLEAN, "Whether the return level lies beyond all of those events."),
    unique_in_source("leading_variable", "leading_level", "variable", "level", "period_years"),
)

AREA.results(
    "sea_states_by_wind",
    "The normal and the severe sea state of a class of wind speed.",
    *_wind_class(),
    _records(),
    column("fraction", REAL, "The class's share of the time, from 0 to 1."),
    *(
        column(name, REAL, comment, null=True)
        for name, comment in {
            "normal_hm0": "The mean Hm0 in the class, in m.",
            "normal_tp": "The mean Tp in the class, in s.",
            "severe_hm0": "The highest Hm0 on the 50-year contour at the middle of the class, in "
            "m. NULL beyond the 50-year wind, or without a contour.",
            "severe_tp": "The median Tp of storms with that Hm0, in s.",
            "severe_tp_lower": "5% of such storms have a shorter Tp than this, in s.",
            "severe_tp_upper": "5% of such storms have a longer Tp than this, in s.",
        }.items()
    ),
    unique_in_source("wind_low"),
)

AREA.results(
    "wind_wave_contours",
    "A point of an environmental contour of wind speed and Hm0, by IFORM. A contour reaches the "
    "return level of both.",
    *_wind_height(),
    _period_years(),
    column("duration_hours", REAL, "The length of sea state that it refers to, in hours."),
    column("point", SMALL, "Its place around the contour, from 0 at the strongest wind."),
    column("wind_speed", REAL, "The wind speed, in m/s."),
    column("hm0", REAL, "Significant wave height, in m."),
    unique_in_source("period_years", "point"),
)

AREA.results(
    "misalignment",
    "The share of time in a class of wind speed, of wind direction, and of the angle between wind "
    "and waves. Empty classes have no row.",
    *_wind_class(),
    column("sector", SMALL, "The centre of the 30° sector that the wind comes from, in degrees."),
    column(
        "angle",
        SMALL,
        "The centre of a 30° class of the waves' direction less the wind's, in degrees clockwise "
        "from −150 to 180.",
    ),
    column("wave_direction", TEXT, "Which direction of the waves: mean_dir or peak_dir."),
    _records(),
    column("fraction", REAL, "The share of all time with both directions, from 0 to 1."),
    unique_in_source("wind_low", "sector", "angle"),
)

AREA.results(
    "_wind_wave_records",
    "What the results for Hm0 against wind stand on.",
    column("wave_source", TEXT, "The source of the waves."),
    column("wind_source", TEXT, "The source of the wind."),
    column("wind_level", REAL, "The level of the wind's series, in m.", null=True),
    *_wind_height(),
    column("converted_from", REAL, "The height that the wind was converted from, in m.", null=True),
    column("averaging_seconds", REAL, "The wind's averaging time in s, if stated.", null=True),
    column("lacking", TEXT, "The options that the wind at hub height needs.", null=True),
    column("direction_level", REAL, "The level of the wind's direction, in m.", null=True),
    column("pairs", INTEGER, "The number of sea states with a wind."),
    column("hours", REAL, "The time that they stand for, in hours."),
    column("beyond", INTEGER, "How many lie above or past the 50-year contour.", null=True),
    unique_in_source(),
)

AREA.results(
    "total_crests",
    "The elevation that the highest crest reaches on top of tide and surge.",
    _period_years(),
    column("value", REAL, "The total crest elevation, in m above `datum`."),
    column("above_msl", REAL, "The same, in m above the mean sea level of `msl_year`."),
    column("crest", REAL, "The default return value of the crest, in m above still water."),
    column("surge", REAL, "The default return level of the surge, in m."),
    column("hat", REAL, "The highest astronomical tide, in m above `datum`."),
    column("datum", TEXT, "That of the water level; NULL if no file names it.", null=True),
    column("msl_year", INTEGER, "The year whose mean sea level it stands on."),
    column("wave_source", TEXT, "The source of the crest."),
    column("level_source", TEXT, "The source of tide and surge."),
    column("assumption", TEXT, "How the three are taken to come together."),
    unique_in_source("period_years"),
)
