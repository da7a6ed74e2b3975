"""Statistics and occurrence tables of every variable, and the Weibull fits and windows of waves."""

from typing import ClassVar

from archive.model.variables import VARIABLES
from archive.products.product import Export, Product
from archive.store.runs import Parameters

# The parameter that sets a variable's classes. The others have theirs in `class_width`.
WIDTHS = {
    **dict.fromkeys(("hm0", "hm0_wind_sea", "hm0_swell"), "hm0_width"),
    **dict.fromkeys(("tp", "tm02", "tp_wind_sea", "tp_swell"), "period_width"),
    **dict.fromkeys(("wind_speed", "wind_gust"), "wind_width"),
    **{name: "sector_width" for name, variable in VARIABLES.items() if variable.circular},
}

# What the released relations tell in full.
_OF_SEA_STATES = (*(name for name, v in VARIABLES.items() if v.fails_with == "hm0"), "hm0", "power")
_BY_SERIES = "variable <> 'hm0', variable, level"


def _of_series(name: str, noun: str, order: str, unasked_if: str = "false") -> Export:
    return Export(
        relation=f"series_{name}",
        noun=noun,
        order=f"{_BY_SERIES}, {order}",
        dimension=f"series_{name}",
        prefix=f"series_{name}",
        units={"hours": "h", "level": "m", "y_level": "m", "fraction": "1"}
        | {"vector_mean": "m s-1", "vector_direction": "degree"},
        sheet=f"Series {name}",
        unasked_if=unasked_if,
    )


class Climate(Product):
    name = "climate"
    title = "climate"
    version = 3
    defaults: ClassVar[Parameters] = {
        **{
            WIDTHS[name]: float(VARIABLES[name].class_width)
            for name in ("hm0", "tp", "wind_speed", "mean_dir")
        },
        "window_limits": [1.0, 1.5, 2.0, 2.5, 3.0],
        "window_hours": [12.0, 24.0, 48.0, 72.0],
        "class_width": {},
    }
    order, chapter = 20, 20
    replaces_all = True
    exports = (
        Export(
            relation="occurrence",
            noun="classes of occurrence tables",
            order="x, y NULLS FIRST, month NULLS FIRST, x_low, y_low",
        ),
        Export(
            relation="climate_statistics",
            noun="statistics",
            order="variable <> 'hm0', variable, year NULLS FIRST, month NULLS FIRST",
            dimension="statistic",
            prefix="statistic",
            units={"hours": "h", "wind_height": "m", "level": "m"}
            | {"vector_mean": "m s-1", "vector_direction": "degree"},
            sheet="All statistics",
        ),
        _of_series(
            "statistics",
            "statistics by level",
            "year NULLS FIRST, month NULLS FIRST",
            unasked_if="NOT is_commonest",
        ),
        _of_series(
            "occurrence",
            "classes of occurrence tables of any variable",
            "y NULLS FIRST, month NULLS FIRST, x_low, y_low",
            unasked_if=f"variable NOT IN {_OF_SEA_STATES}",
        ),
        _of_series("exceedance", "levels of exceedance", "month NULLS FIRST, value"),
        _of_series("coverage", "months of coverage", "year, month"),
    )


PRODUCT = Climate()


def class_width(variable: str, parameters: Parameters) -> float:
    if variable in WIDTHS:
        return float(parameters[WIDTHS[variable]])
    return float(parameters["class_width"].get(variable, VARIABLES[variable].class_width))


def parameters_used(parameters: Parameters, variables: list[str]) -> Parameters:
    """A source without waves is not told of their classes and windows."""
    if "hm0" in variables:
        return parameters
    used = {WIDTHS.get(name) for name in variables}
    return {k: v for k, v in parameters.items() if k in used or (k == "class_width" and v)}
