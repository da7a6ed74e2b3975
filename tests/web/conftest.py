from types import SimpleNamespace

import numpy as np
import pytest

from archive.climate.simulation import simulate_station
from tests.support import write_series
from tests.web.serving import serving

# Each would do harm in HTML, in a Plotly label or in a shell if it were not text.
CODE, NAME, MODEL = "o'hoy/$(x) <i>", "Simulated </script><b id=x>", "m<a href='/y'>&amp;"
REASON, NOTE = "<i>loose</i> mooring", '<a href="/z">new</a> hull %{x}'
STORM = np.array([3, 5, 7.5, 10, 12.5, 9.5, 7, 4.5, 3])


@pytest.fixture(scope="session")
def network(new_archive, tmp_path_factory):
    """Five simulated years with a made-up storm, a model, a neighbour, and a served `client`."""
    metocean, folder = new_archive(name="network"), tmp_path_factory.mktemp("network")
    hourly = simulate_station(5, seed=3, start="2005-01-01")
    seas = {name: hourly[name][::3].copy() for name in ("time", "hm0", "tp", "tm02", "wind_speed")}
    seas["hm0"] = seas["hm0"].round(2)

    def at(time):
        return int(np.searchsorted(seas["time"], np.datetime64(time)))

    storm = slice(at("2009-11-10T00"), at("2009-11-11T03"))  # its peak is at noon
    seas["hm0"][storm], seas["tp"][storm], seas["tm02"][storm] = STORM, 15, 11.5
    seas["wind_speed"][storm] = 12 + STORM
    seas["hm0"][at("2006-03-01")] = 77
    seas["hm0"][at("2007-06-01") : at("2007-08-01")] = np.nan

    def part(name, rows, **changed):
        return write_series(folder / name, {n: v[rows] for n, v in seas.items()} | changed)

    metocean("station", "add", CODE, "--name", NAME, "--lat", 57, "--lon", 179.5)
    metocean("ingest", CODE, part("early.csv", slice(at("2009-01-01"))))
    metocean("extremes", CODE)
    metocean("ingest", CODE, part("late.csv", slice(at("2009-01-01"), None)))
    metocean("ingest", CODE, part("model.csv", storm, hm0=STORM - 1), "--source", MODEL)
    span = ["--from", "2008-02-01", "--to", "2008-02-11"]
    metocean("flag", CODE, *span, "--as", "fail", "--reason", REASON)
    metocean("flag", CODE, "--from", "2008-02-06", "--to", "2008-03-01", "--as", "auto")
    metocean("note", "add", CODE, NOTE, "--from", "2008-02-08")
    metocean("extremes", CODE)

    for code, longitude in (("near", -179.5), ("far", -160)):
        metocean("station", "add", code, "--lat", 57, "--lon", longitude)
        metocean("ingest", code, part(f"{code}.csv", storm, hm0=STORM - 2))
    sea = ["--hm0", 3, "--tp", 9, "--direction", 250, "--channels", "elevation,east,north"]
    when = ["--duration", 90, "--start", "2009-11-10T12:00", "--seed", 1]
    metocean("simulate", *sea, *when, "--output", folder / "raw.csv")
    metocean("update", "near", folder / "raw.csv")
    metocean("station", "add", "empty")
    metocean("feed", "add", "far", folder / "secret-folder" / "*.csv")
    metocean("update", "far", status=1)

    copy = new_archive("network")  # to write in
    with serving(metocean) as client:
        yield SimpleNamespace(
            metocean=metocean,
            copy=copy,
            client=client,
            seas=seas,
            names=SimpleNamespace(code=CODE, name=NAME, model=MODEL, reason=REASON, note=NOTE),
        )
