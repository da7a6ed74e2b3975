"""Statistics of every variable, and the occurrence tables, Weibull fits and windows of waves."""

from typing import ClassVar

from archive.model.variables import VARIABLES
from archive.products.product import Export, Product
from archive.store.runs import Parameters

# The parameter that sets the classes of each variable that is tabulated.
WIDTHS = {
    "hm0": "hm0_width",
    "tp": "period_width",
    "tm02": "period_width",
    "wind_speed": "wind_width",
    "mean_dir": "sector_width",
    "peak_dir": "sector_width",
}


class Climate(Product):
    name = "climate"
    title = "climate"
    version = 2
    defaults: ClassVar[Parameters] = {
        **{width: float(VARIABLES[name].class_width) for name, width in WIDTHS.items()},
        "window_limits": [1.0, 1.5, 2.0, 2.5, 3.0],
        "window_hours": [12.0, 24.0, 48.0, 72.0],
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
            units={"hours": "h", "wind_height": "m", "level": "m"},
            sheet="All statistics",
        ),
    )


PRODUCT = Climate()
