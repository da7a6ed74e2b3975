"""The source that a calibration goes into, and the options that it is asked with."""

from archive.errors import ArchiveError, UsageError
from archive.products.calibrate import is_calibrated
from archive.products.runs import AUTO
from archive.store.database import Connection
from archive.store.runs import Parameters
from archive.store.stations import Source, ensure_source, find_source_id, get_source

_FILLED_BY_INGEST = ("reported", "raw", "spectra")
_LONGEST_AVERAGE = 24  # hours


def open_target(conn: Connection, model: Source, reference: Source, name: str) -> Source:
    """A new source, or an earlier calibration's. The caller holds the lock and a transaction."""
    if model.id == reference.id:
        raise UsageError(f'"{model.name}" is given twice. Name two different sources.')
    for parent in (model, reference):
        if is_calibrated(conn, parent.id):  # which also rules out a cycle
            raise ArchiveError(
                f"{parent} is itself calibrated, and a second correction would lose the "
                "uncertainty of the first. Give the sources that hold the files."
            )
        if parent.name == AUTO:
            raise ArchiveError(f'A source named "{AUTO}" cannot be remembered. Use another name.')
    held = find_source_id(conn, model.station, name)
    if name in _FILLED_BY_INGEST if held is None else not is_calibrated(conn, held):
        raise ArchiveError(
            f'The source "{name}" is for files, and a corrected model is never mixed with them. '
            "Give --into a new name."
        )
    ensure_source(conn, model.station, name)
    return get_source(conn, model.station, name)


def check_options(parameters: Parameters) -> None:
    average = parameters["average"]
    is_hours = isinstance(average, int | float) and 0 <= average <= _LONGEST_AVERAGE
    if not (average is None or is_hours):
        raise UsageError(f"--average takes 0 to {_LONGEST_AVERAGE} hours, not {average}.")
    if not isinstance(parameters["sectors"], bool):
        raise UsageError(f"sectors is True or False, not {parameters['sectors']}.")
