"""A kind of result is one package: everything else finds it there."""

import sys

import pytest

from archive import products

PACKAGE = {
    "__init__": """
from archive.products.product import Export, Product

class Highest(Product):
    name, title, version = "highest", "highest sea state", 1
    exports = (Export(relation="highest", noun="highest sea states", order="hm0"),)

PRODUCT = Highest()
""",
    "run": """
from archive.products.highest.tables import current
from archive.products.runs import running
from archive.store.queries.series import usable
from archive.store.rows import Rows

def run(db, task, request):
    with running(db, task, request) as this:
        with this.reading() as results:
            hm0 = usable(results, task.series).value.max()
        this.clear("highest")
        this.write("highest", {"hm0": [float(hm0)]})
        with this.reading() as results:
            return this.result(Rows(["hm0"], [(hm0,)]), current(results))
""",
    "tables": """
from archive.layout.blocks import Line, Table

def current(results):
    for row in results.ask("SELECT hm0 FROM highest WHERE {here}"):
        yield Table("The highest of all", "", ["Hm0"], [Line([f"{row['hm0']:.3f} m"])])
""",
    "report": """
from archive.layout.blocks import Section, topics
from archive.products.highest.tables import current

def sections(chosen, everyone):
    return [Section("Highest", "", topics({"Highest": current(chosen)}), chosen.source.name)]
""",
}


@pytest.fixture
def highest(metocean, tmp_path, monkeypatch):
    (tmp_path / "highest").mkdir()
    for name, text in PACKAGE.items():
        (tmp_path / "highest" / f"{name}.py").write_text(text)
    monkeypatch.setattr(products, "__path__", [*products.__path__, str(tmp_path)])
    with metocean.open() as db:  # its migration
        db.conn.execute("CREATE TABLE highest (station text, source text, hm0 float8, run_id int)")
    yield
    for name in [name for name in sys.modules if name.startswith("archive.products.highest")]:
        del sys.modules[name]


def test_update_status_export_and_report_find_a_new_package(metocean, highest, tmp_path):
    (tmp_path / "x.csv").write_text("time,hm0\n2020-01-01T00:00Z,1.5\n2020-01-01T01:00Z,1.875\n")
    metocean("ingest", "x", tmp_path / "x.csv")
    assert "highest" in metocean("status").out
    for _ in ("computed", "current"):
        assert "1.875 m" in metocean("update").out
    metocean("export", "x", "--what", "highest", "--output", tmp_path / "out.csv")
    metocean("report", "x", "--output", tmp_path / "x.html")
    assert "1.875" in (tmp_path / "out.csv").read_text()
    assert "1.875 m" in (tmp_path / "x.html").read_text()
