import itertools
import os
from collections import Counter
from pathlib import Path

# As the command does, and before NumPy loads: sums then come out the same in every process.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import psycopg
import pytest
from hypothesis import settings

from archive.store.database import Database
from tests.support import Metocean, OwnServer, unavailable

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=30)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def data():
    """The folder of real measurements."""
    default = Path(__file__).parents[2] / "shared" / "data"
    folder = Path(os.environ.get("METOCEAN_TEST_DATA") or default)
    if not folder.is_dir():
        unavailable(f"no real data in {folder}: set METOCEAN_TEST_DATA")
    return folder


@pytest.fixture(scope="session", autouse=True)
def _away_from_the_users_archive(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("METOCEAN_DB", str(tmp_path_factory.mktemp("default") / "archive"))
        patch.setenv("XDG_DATA_HOME", str(tmp_path_factory.mktemp("data")))
        patch.setenv("METOCEAN_NDBC_URL", "off")  # no test may reach the live service
        yield


@pytest.fixture(scope="session")
def new_archive(tmp_path_factory):
    """Makes archives: each a database of its own on one real server, owned by no superuser."""
    with Database(tmp_path_factory.mktemp("server"), any_version=True) as server:
        admin = psycopg.connect(server.conninfo, user="postgres", autocommit=True)
        names = (f"archive{number}" for number in itertools.count())

        def make(template="template_archive", name=None):
            name = name or next(names)
            admin.execute(f"CREATE DATABASE {name} OWNER metocean TEMPLATE {template}")
            return Metocean(server.conninfo.replace("/metocean?", f"/{name}?"))

        admin.execute("ALTER SYSTEM SET fsync = off")
        admin.execute("SELECT pg_reload_conf()")
        make("template0", "template_archive").open().close()
        yield make
        admin.close()


@pytest.fixture
def metocean(new_archive):
    """An empty archive; see `tests.support.Metocean`."""
    return new_archive()


@pytest.fixture(scope="session")
def own_server(tmp_path_factory):
    """Debian's PostgreSQL 15 on loopback, standing in for a user's own server."""
    if not OwnServer.BINARIES.is_dir():
        unavailable("PostgreSQL 15 is not installed: apt-get install postgresql-15")
    server = OwnServer(tmp_path_factory.mktemp("own") / "data")
    yield server
    server.stop()


def pytest_terminal_summary(terminalreporter):
    """One line for each reason to skip, however many tests it stopped."""
    skipped = terminalreporter.stats.get("skipped", [])
    reasons = Counter(report.longrepr[2].removeprefix("Skipped: ") for report in skipped)
    for reason, count in reasons.items():
        terminalreporter.write_line(f"{count} skipped: {reason}")
