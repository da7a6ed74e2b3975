"""`report`: one station's stored results as a self-contained HTML page."""

import os
from pathlib import Path

from archive.errors import ArchiveError
from archive.report.page import make_page
from archive.store.database import Database
from archive.store.queries.results import Results
from archive.store.queries.session import reading
from archive.store.stations import get_source, get_station, sources_of
from archive.writing import whole_file

Place = str | os.PathLike[str]


def write_report(
    db: Database,
    station: str,
    output: Place,
    *,
    source: str | None = None,
    figures: Place | None = None,
) -> Path:
    """Write the page to `output`, and each of its figures to the folder `figures` if given."""
    with reading(db) as queries:
        chosen = Results(queries, get_source(queries.conn, station, source))
        everyone = [Results(queries, each) for each in sources_of(queries.conn, station)]
        page = make_page(get_station(queries.conn, station), chosen, everyone)
    if figures is not None:
        _write_figures(page.figures, Path(figures))
    with whole_file(Path(output)) as draft:
        draft.write_text(page.html, encoding="utf-8")
    return Path(output)


def _write_figures(figures: dict[str, bytes], folder: Path) -> None:
    if folder.is_file():
        raise ArchiveError(f"{folder} is a file. Give --figures the name of a folder.")
    folder.mkdir(parents=True, exist_ok=True)
    for name, svg in figures.items():
        (folder / name).write_bytes(svg)
