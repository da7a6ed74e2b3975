"""Fit the corrections, and make the calibrated source's series from the model's."""

from dataclasses import replace

from archive.climate.correction.analysis import NoRelation
from archive.products.calibrate import parents_of, tables
from archive.products.calibrate.fitting import Fitted, Parent, fit_all
from archive.products.calibrate.storing import replace_results
from archive.products.calibrate.target import check_options, open_target
from archive.products.product import Request, Result, Task
from archive.products.recalling import recalling
from archive.products.runs import Run, running
from archive.store.database import Database
from archive.store.stations import get_source, locked

_SKILL = "SELECT * FROM calibration_skill WHERE {here} ORDER BY variable, level, stage DESC"


def run(db: Database, task: Task, request: Request) -> Result:
    """Of the calibrated source; or, with the settings `reference` and `into`, of a model."""
    if "into" not in request.settings:
        return _calibrate(db, task, request, asked_for=False)
    model, reference = task.source, request.settings["reference"]
    named = {"model": model.name, "reference": reference.name}
    request = replace(request, parameters=request.parameters | named)
    # A refusal or a dry run takes the new source with it.
    with locked(db.conn, model.station), db.conn.transaction(force_rollback=request.dry_run):
        target = open_target(db.conn, model, reference, request.settings["into"])
        return _calibrate(db, replace(task, source=target), request, asked_for=True)


def recall(db: Database, task: Task, request: Request) -> Result:
    named = {"model": task.source.name, "reference": request.settings["reference"].name}
    target = get_source(db.conn, task.source.station, request.settings["into"])
    request = replace(request, parameters=request.parameters | named)
    with recalling(db, replace(task, source=target), request) as (results, stored):
        blocks = tables.in_full(results, dry_run=True) if tables.stored(results) else ()
        return replace(stored, table=results.table(_SKILL), blocks=[*blocks])


def _calibrate(db: Database, task: Task, request: Request, asked_for: bool) -> Result:
    with running(db, task, request) as this:
        check_options(this.parameters)
        try:
            fitted = _fitted(this)
        except NoRelation as reason:
            if asked_for:
                raise
            # The old series stands on data that were withdrawn, so it must not outlive them.
            message = f"The calibration cannot be made now, so {task.source} is empty. {reason}"
            fitted = Fitted(warnings=[("no_calibration", message)])
        replace_results(this, fitted)
        this.warnings += fitted.warnings
        if not request.dry_run:
            this.derive(fitted.series)
        with this.reading() as results:
            blocks = (
                tables.in_full(results, request.dry_run) if asked_for else tables.current(results)
            )
            return this.result(results.table(_SKILL), blocks)


def _fitted(run: Run) -> Fitted:
    parents = parents_of(run.conn, run.source, run.parameters)
    with run.reading() as results:
        model, reference = (Parent(replace(results, source=parent)) for parent in parents)
        return fit_all(model, reference, run.parameters)
