"""Return levels of wind at other heights and averaging times than the measured ones."""

from archive.products.extremes.relations.waves import AREA, subset_columns
from archive.store.schema.area import REAL, column

AREA.results(
    "wind_return_levels",
    "A recommended return level of wind speed, converted by the Frøya profile. The measured ones"
    " are in `return_levels`.",
    column("level", REAL, "That of the measured series, as in `return_levels`.", null=True),
    column("height", REAL, "The height above the sea that it is converted to, in m."),
    column("averaging_seconds", REAL, "The averaging time that it is converted to, in s."),
    *subset_columns(),
    column("period_years", REAL, "The mean time between storms that exceed it, in years."),
    column("value", REAL, "The return level in m/s.", null=True),
    *(
        column(
            end,
            REAL,
            f"The {end} end of its 95% interval in m/s, without the error of the conversion.",
            null=True,
        )
        for end in ("lower", "upper")
    ),
    column("design_value", REAL, "As in `return_levels`, in m/s.", null=True),
    column("measured_height", REAL, "The height that it is converted from, in m."),
    column("measured_seconds", REAL, "The averaging time that it is converted from, in s."),
)
