from types import SimpleNamespace

import pytest

from tests.report.pages import report, simulated_seas
from tests.support import write_series

# Each would do harm in HTML, SVG, CSS, SQL, a template or a Matplotlib label if it were not text.
AWKWARD = SimpleNamespace(
    station="o'hoy-%s",
    name='Simulated </style><b id="x">$\\frac$ & {{ 7*7 }} 波',
    source="_m'{x}$a^$<i>",
    reason="<script>document.title = 1</script> \u202e",
)


@pytest.fixture(scope="session")
def full(new_archive, tmp_path_factory):
    """A simulated station that has something for every section, and its report."""
    metocean, folder, code = new_archive(), tmp_path_factory.mktemp("report"), AWKWARD.station
    seas = simulated_seas(8)
    seas["hm0"][-100] = 9.87  # a storm that the second update brings
    seas["hm0"][-104:-100] = seas["hm0"][-96:-100:-1] = 3, 4.5, 6.5, 8.5
    seas["tm02"][-104:-95], seas["tp"][-104:-95] = 11, 14
    seas["hm0"][5000] = 77  # out of range
    seas["tp"][7000] = 27.5  # makes an occurrence table as wide as the page allows
    early, late, model = (
        {name: values[part] for name, values in seas.items()}
        for part in (slice(-2922), slice(-2922, None), slice(400))
    )
    metocean("station", "add", code, "--name", AWKWARD.name, "--depth", 80)
    metocean("update", code, write_series(folder / "early<u>.csv", early))
    metocean("ingest", code, write_series(folder / "late.csv", late))
    span = ["--from", "2002-06-01", "--to", "2002-06-02"]
    metocean("flag", code, *span, "--as", "fail", "--reason", AWKWARD.reason)
    model = write_series(folder / "model.csv", model | {"hm0": model["hm0"] + 0.25})
    metocean("ingest", code, model, "--source", AWKWARD.source)
    metocean("compare", code, AWKWARD.source, "reported")
    sea = ["--hm0", 3, "--tp", 9, "--direction", 250, "--channels", "elevation,east,north"]
    when = ["--duration", 90, "--start", "2001-01-02", "--seed", 1]
    metocean("simulate", *sea, *when, "--output", folder / "raw.csv")
    metocean("update", code, folder / "raw.csv")
    page = report(metocean, code, folder, "--figures", folder / "figures")
    return SimpleNamespace(metocean=metocean, page=page, seas=seas, folder=folder, names=AWKWARD)
