"""Each directional spectrum split into its wind sea and swells."""

from typing import ClassVar

from archive.products.partition.wind_series import wind_series
from archive.products.product import Export, Product, Task
from archive.store.database import Connection
from archive.store.runs import Parameters, latest_run, remembered_parameters
from archive.store.stations import Source, series_revision


class Partition(Product):
    name = "partition"
    title = "sea systems"
    version = 1
    defaults: ClassVar[Parameters] = {"partition": False}
    order, chapter = 12, 62
    makes_observations = True
    exports = (
        Export(
            relation="partitions",
            noun="wave systems",
            order="time, partition",
            dimension="wave_system",
            prefix="wave_system",
            units={"hm0": "m", "tp": "s", "tm02": "s", "wind_speed": "m s-1", "wind_fraction": "1"}
            | dict.fromkeys(("mean_dir", "spread", "wind_dir"), "degree"),
            sheet="Partitions",
        ),
    )

    @property
    def command(self) -> str:
        """It follows the analysis, where a product that `runs_with` another goes first."""
        return "analyze"

    def tasks(self, conn: Connection, source: Source) -> list[Task]:
        if source.input_revision is None:
            return []
        is_on = remembered_parameters(conn, source.id, self.name).get("partition")
        return [Task(self, source)] if is_on else []

    def defaults_for(self, conn: Connection, task: Task, given: Parameters) -> Parameters:
        """With the series that offer a wind, since one that goes leaves no revision behind."""
        winds = wind_series(conn, task.source)
        others = sorted({wind.source for wind in winds} - {task.source.name})
        return self.defaults | {"winds": [str(wind) for wind in winds], "references": others}

    def revision_read(self, conn: Connection, source: Source, given: Parameters) -> int | None:
        """That of the analysed spectra, of their quality, or of the wind."""
        winds = wind_series(conn, source)
        analysis = latest_run(conn, source.id, "analyze")
        revisions = [analysis.revision if analysis else 0, series_revision(conn, source, ["hm0"])]
        return max(revision or 0 for revision in (*revisions, *(wind.revision for wind in winds)))


PRODUCT = Partition()
