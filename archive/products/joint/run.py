"""Join a source with those that the user named, and store what comes together."""

from dataclasses import replace

from archive.errors import ArchiveError
from archive.layout.wording import listed
from archive.model.variables import HM0
from archive.model.warnings import DOUBT
from archive.products import all_products
from archive.products.joint import PRODUCT, against_wind, in_storms, tables, total_crest
from archive.products.joint.holdings import Holdings
from archive.products.joint.inputs import Inputs
from archive.products.product import Request, Result, Task, parse_kind
from archive.products.recalling import recalling
from archive.products.runs import Run, running
from archive.products.staleness import why_stale
from archive.store.database import Database

_RELATIONS = (*(export.relation for export in PRODUCT.exports), "_wind_wave_records")


def run(db: Database, task: Task, request: Request) -> Result:
    """With the setting `asked`, a source that has nothing to join is refused."""
    with running(db, task, request) as this:
        held = Holdings.of(db.conn, this.source, this.parameters["references"])
        is_change = request.reset or request.parameters.get("references") is not None
        with this.reading() as results:
            if request.settings.get("asked") and not (held.are_several or is_change):
                raise ArchiveError(" ".join(tables.why_nothing(results, held)))
            inputs = Inputs(results, held)
            # The first reads whole series, which the second then need not ask for.
            parts = (against_wind, in_storms, total_crest) if held.are_several else ()
            made = [part.compute(this, inputs) for part in parts]
            _warn_of_named_sources(this, inputs)
        if request.dry_run:
            _warn_of_stale_results(this, held)
        this.clear(*_RELATIONS)
        for tables_made in made:
            for relation, columns in tables_made.items():
                this.write(relation, columns)
        with this.reading() as results:
            table = results.queries.rows(tables.associated(results).sql)
            shown = tables.brief if request.view is None else tables.in_full
            result = this.result(table, shown(results, held))
    named = this.parameters["references"]
    return replace(result, parameters={"with": named} if named else {})


def recall(db: Database, task: Task, request: Request) -> Result:
    with recalling(db, task, request) as (results, stored):
        named = stored.parameters["references"]
        return replace(
            stored,
            parameters={"with": named} if named else {},
            table=results.queries.rows(tables.associated(results).sql),
            blocks=[*tables.in_full(results, tables.holdings(results))],
        )


def _warn_of_named_sources(run: Run, inputs: Inputs) -> None:
    """One that lends nothing; and the doubts about what the others lend, which hold here too."""
    holders = inputs.holdings.holders
    for other in inputs.holdings.sources[1:]:
        lent = {key.variable for key, holder in holders.items() if holder == other}
        if not lent:
            run.warn(
                "unused_source",
                f'"{other.name}" holds nothing that "{run.source.name}" lacks, and is not used. To '
                f"put its variables first, give it as --source, and the other to --with.",
            )
        query = "SELECT kind, code, message FROM warnings WHERE {here} AND severity = {doubt}"
        for row in replace(inputs.own, source=other).ask(query + " ORDER BY run_id", doubt=DOUBT):
            name, series = parse_kind(row["kind"])
            about = {"tide": "surge", "extremes": series.variable}.get(name)
            if about in lent & {HM0.variable, "wind_speed", "surge"} or (
                name == "screening" and lent
            ):
                run.warn(row["code"], f"Source “{other.name}”: {row['message']}")


def _warn_of_stale_results(run: Run, held: Holdings) -> None:
    """A dry run cannot renew them."""
    read = [product for product in all_products() if product.name in PRODUCT.reads_results]
    tasks = (task for p in read for each in held.sources for task in p.tasks(run.conn, each))
    if stale := {task.product.title: None for task in tasks if why_stale(run.conn, task)}:
        run.warn(
            "stale_results",
            f"This builds on stale or missing results: {listed(stale)}. Run `metocean update`.",
        )
