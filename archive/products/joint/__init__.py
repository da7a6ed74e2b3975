"""The conditions that come together: in design storms, by wind speed, and in the total crest."""

from typing import ClassVar

from archive.products.joint.holdings import Holdings
from archive.products.named_sources import last_change
from archive.products.product import Export, Product
from archive.store.database import Connection
from archive.store.runs import Parameters, latest_run
from archive.store.stations import Source, get_station

SEVERE_YEARS = 50.0  # the contour that gives the severe sea state

_WIND = {"wind_height": "m"} | dict.fromkeys(("wind_low", "wind_high", "wind_speed"), "m s-1")
_YEARS = {"period_years": "year"}


class Joint(Product):
    name = "joint"
    title = "joint conditions"
    version = 1
    defaults: ClassVar[Parameters] = {"references": []}  # the sources that --with names
    order, chapter = 92, 50
    reads_other_sources = True
    reads_results = ("tide", "extremes")
    replaces_all = True
    exports = (
        Export(
            relation="associated_values",
            noun="associated values",
            order="leading_variable <> 'hm0', leading_variable, leading_level, variable, level,"
            " period_years",
            dimension="storm_condition",
            prefix="storm_condition",
            units=_YEARS | {"level": "m", "leading_level": "m"},
            sheet="All associated values",
        ),
        Export(
            relation="sea_states_by_wind",
            noun="classes of wind with their sea states",
            order="wind_low",
            dimension="wind_class",
            prefix="by_wind",
            units=_WIND
            | {"fraction": "1", "normal_hm0": "m", "severe_hm0": "m"}
            | dict.fromkeys(("normal_tp", "severe_tp", "severe_tp_lower", "severe_tp_upper"), "s"),
        ),
        Export(
            relation="wind_wave_contours",
            noun="points of contours of wind and Hm0",
            order="period_years, point",
            dimension="wind_wave_contour_point",
            prefix="wind_wave",
            units=_WIND | _YEARS | {"hm0": "m", "duration_hours": "h"},
            sheet="Wind and Hm0 contours",
        ),
        Export(
            relation="misalignment",
            noun="classes of misalignment",
            order="wind_low, sector, angle",
            dimension="misalignment",
            prefix="misalignment",
            units=_WIND | {"sector": "degree", "angle": "degree", "fraction": "1"},
            sheet="All misalignment",
        ),
        Export(
            relation="total_crests",
            noun="total crests",
            order="period_years",
            dimension="total_crest",
            prefix="total_crest",
            units=_YEARS | dict.fromkeys(("value", "above_msl", "crest", "surge", "hat"), "m"),
        ),
    )

    def revision_read(self, conn: Connection, source: Source, given: Parameters) -> int | None:
        """A station's default source runs also when all that it can do is name another source."""
        held = Holdings.of(conn, source, given.get("references", []))
        is_wanted = (
            held.are_several
            or latest_run(conn, source.id, self.name)
            or (
                held.offers(conn)
                and get_station(conn, source.station).default_source == source.name
            )
        )
        return last_change(held.sources) if is_wanted else None


PRODUCT = Joint()
