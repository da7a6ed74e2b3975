"""A model corrected by measurements, as a source of its own. Its runs are that source's."""

from typing import ClassVar

from archive.products.product import Export, Product, Task
from archive.store.database import Connection
from archive.store.runs import Parameters, remembered_parameters
from archive.store.stations import Source, sources_of

_METRES = {"level": "m", "model_level": "m"}


def _export(relation: str, noun: str, prefix: str, order: str, **units: str) -> Export:
    return Export(
        relation=relation,
        noun=noun,
        order=f"variable, level{order}",
        dimension=prefix,
        prefix=prefix,
        units=_METRES | units,
        sheet=noun.capitalize(),
    )


class Calibrate(Product):
    name = "calibrate"
    title = "calibration"
    version = 1
    defaults: ClassVar[Parameters] = {
        "model": None,
        "reference": None,
        "average": None,
        "sectors": True,
    }
    order, chapter = 18, 72  # after all else that makes observations
    makes_observations = True
    exports = (
        _export("calibrations", "corrections", "correction", "", hours="h", average_hours="h"),
        _export(
            "calibration_curves", "points of correction curves", "correction_curve", ", model_value"
        ),
        _export(
            "calibration_sectors",
            "factors by sector",
            "correction_by_sector",
            ", sector",
            sector="degree",
            hours="h",
        ),
        _export("calibration_skill", "skill scores", "correction_skill", ", stage DESC"),
        _export("calibration_years", "yearly errors", "correction_by_year", ", year"),
    )

    def tasks(self, conn: Connection, source: Source) -> list[Task]:
        return [Task(self, source)] if is_calibrated(conn, source.id) else []

    def revision_read(self, conn: Connection, source: Source, given: Parameters) -> int | None:
        """Revisions come from one counter, so the latest rises when either parent changes.

        Records that await their analysis count, so that `status` shows what they will change.
        """
        return max(
            revision or 0
            for parent in parents_of(conn, source, given)
            for revision in (parent.revision, parent.input_revision)
        )


PRODUCT = Calibrate()


def is_calibrated(conn: Connection, source_id: int) -> bool:
    return bool(remembered_parameters(conn, source_id, PRODUCT.name))


def parents_of(conn: Connection, source: Source, parameters: Parameters) -> tuple[Source, Source]:
    """The model and the reference."""
    named = {each.name: each for each in sources_of(conn, source.station)}
    return named[parameters["model"]], named[parameters["reference"]]
