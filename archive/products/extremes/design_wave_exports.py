"""What `export --what` can name of the design wave."""

from archive.products.product import Export

_UNITS = {
    "period_years": "year",
    "duration_hours": "h",
    "sector": "degree",
    **dict.fromkeys(("hm0", "hmax", "crest", "design_hmax", "design_crest"), "m"),
    **dict.fromkeys(("period", "period_lower", "period_upper", "design_period"), "s"),
}

EXPORTS = (
    Export(
        relation="design_waves",
        noun="design waves",
        order="sector NULLS FIRST, period_years",
        dimension="design_wave",
        prefix="design_wave",
        units=_UNITS,
        sheet="All design waves",
    ),
    Export(
        relation="associated_periods",
        noun="associated periods",
        order="variable DESC, period_years",
        dimension="associated",
        prefix="associated",
        units=_UNITS | dict.fromkeys(("value", "lower", "upper"), "s"),
        sheet="All associated periods",
    ),
    Export(
        relation="design_points",
        noun="design points",
        order="variable DESC, period_years, period, point",
        dimension="design_point",
        prefix="design_point",
        units=_UNITS,
        sheet="All design points",
    ),
)
