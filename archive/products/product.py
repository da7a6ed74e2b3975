"""What a kind of result declares, so that `update`, `status`, export and the report find it.

Its package's `__init__` holds `PRODUCT` and loads no NumPy, which keeps an idle `update` quick.
The other modules load when they are needed, and each is known by its name:

- `run`: `run(db, task, request)` computes and stores, and returns a `Result`. `recall`, with
  the same arguments, gives the stored one to a role that only reads.
- `relations`: `AREA`, the tables and views that it writes.
- `tables`: its layouts. `current(results)` is what an idle `update` prints, and
  `sheets(results, relation)` the worksheets of an export, by name.
- `history`: `prune(conn, source)` thins out what its past runs left, for `db prune`.
- `report`: `sections(chosen, everyone)` of the page, its share of the `summary(results)`, its
  `design_rows(results)` of the first table with a `source_note(results)`, its `methods(results)`,
  and `parameters_used(parameters, variables)` to leave out those about what is not held.

Only `run` is required.
"""

import importlib
import importlib.util
from dataclasses import dataclass, field
from typing import Any, ClassVar

from archive.layout.blocks import Block
from archive.model.variables import HM0, SeriesKey
from archive.store.database import Connection, Database
from archive.store.rows import Rows
from archive.store.runs import Parameters
from archive.store.stations import Source


@dataclass(frozen=True, kw_only=True)
class Export:
    """A relation that `export --what` can name."""

    relation: str
    noun: str  # what its rows are called
    order: str  # SQL
    # In NetCDF its columns lie along `dimension` as `prefix_column`. Without one it is a grid.
    dimension: str | None = None
    prefix: str = ""
    units: dict[str, str] = field(default_factory=dict)  # by column, as UDUNITS writes them
    sheet: str | None = None  # the worksheet that lists its rows
    unasked_if: str = "true"  # SQL: without --what it is exported only if some row is so


class Product:
    name: ClassVar[str]  # of its package and its command
    title: ClassVar[str]  # what the report calls its results
    version: ClassVar[int]  # raise it whenever the same input would give other results
    defaults: ClassVar[Parameters] = {}  # every parameter of a run
    order: ClassVar[int] = 50  # of the runs of an `update`
    chapter: ClassVar[int] = 50  # the order of the report's sections
    exports: ClassVar[tuple[Export, ...]] = ()
    makes_observations: ClassVar[bool] = False  # then the later ones wait for it
    reads_other_sources: ClassVar[bool] = False  # then it waits for all of the station's
    reads_results: ClassVar[tuple[str, ...]] = ()  # of these products: their next run outdates it
    runs_aside: ClassVar[bool] = False  # on the second core, for the Hm0 of a long record
    replaces_all: ClassVar[bool] = False  # nothing stays of earlier runs but their record
    runs_with: ClassVar[str] = ""  # if it has no command: the one that runs it first

    @property
    def command(self) -> str:
        return self.runs_with or self.name

    @property
    def stands_alone(self) -> bool:
        """It reads one source's observations and writes only results, so may run with others."""
        return not (self.makes_observations or self.reads_other_sources)

    def tasks(self, conn: Connection, source: Source) -> list["Task"]:
        """The runs that keep a source's results current."""
        return [Task(self, source)]

    def defaults_for(self, conn: Connection, task: "Task", given: Parameters) -> Parameters:
        """Every parameter of one task, where that depends on its variable or on other results."""
        return self.defaults

    def outdated_by(self, conn: Connection, source: Source) -> str | None:
        """Why its results are stale though data, depth and parameters are as they were."""
        return None

    def revision_read(self, conn: Connection, source: Source, given: Parameters) -> int | None:
        """The last change of the data that a run reads; None if there is nothing to read."""
        return source.revision

    def run(self, db: Database, task: "Task", request: "Request") -> "Result":
        result: Result = self.part("run", "run")(db, task, request)
        return result

    def part(self, module: str, name: str) -> Any:
        """Something from one of its modules, or None if it does without."""
        path = f"{__package__}.{self.name}.{module}"
        if importlib.util.find_spec(path) is None:
            return None
        return getattr(importlib.import_module(path), name, None)


@dataclass(frozen=True)
class Task:
    """What one run is about. A product that takes the variables one by one has several."""

    product: Product
    source: Source
    series: SeriesKey = HM0

    @property
    def runs_aside(self) -> bool:
        return self.product.runs_aside and self.series == HM0

    @property
    def kind(self) -> str:
        """As `runs` and `warnings` have it: extremes, or extremes:wind_speed@10."""
        variable, level = self.series
        at = "" if level is None else f"@{level:g}"
        return self.product.name + ("" if self.series == HM0 else f":{variable}{at}")


def parse_kind(kind: str) -> tuple[str, SeriesKey]:
    """The product's name and the series in a `Task.kind`."""
    name, _, series = kind.partition(":")
    variable, _, level = series.partition("@")
    return name, SeriesKey(variable, float(level) if level else None) if series else HM0


@dataclass(frozen=True)
class Request:
    """What the user asks of one run. A parameter of None was not given."""

    parameters: Parameters = field(default_factory=dict)
    reset: bool = False
    dry_run: bool = False
    settings: dict[str, Any] = field(default_factory=dict)  # neither recorded nor remembered
    view: dict[str, Any] | None = None  # which tables to lay out; None for the short form


@dataclass(frozen=True)
class Result:
    task: Task
    run_id: int
    parameters: Parameters
    warnings: list[tuple[str, str]]  # code and message
    table: Rows  # for Python
    blocks: list[Block]  # for the terminal
    said_in_blocks: int = 0  # how many of the first warnings the blocks give already
