"""Partitions of real spectra, against wavespectra's, WAVEWATCH III's and NDBC's own."""

import pandas as pd
import pytest

ENERGY_LOST = """
    SELECT max(abs(parts / hm0 ^ 2 - 1)) FROM spectral_parameters JOIN (
        SELECT source, time, sum(hm0 ^ 2) AS parts FROM partitions GROUP BY 1, 2
    ) AS p USING (source, time)"""


def partitioned(metocean, *ingest):
    metocean("ingest", "x", *ingest)
    done = metocean("analyze", "x", "--partition")
    assert metocean.value(ENERGY_LOST) < 1e-5
    ours = pd.DataFrame(metocean.sql("SELECT * FROM partitions ORDER BY time, partition"))
    return ours.assign(time=pd.to_datetime(ours.time).dt.tz_localize(None)), done


def turn(direction, other):
    return abs((direction - other + 180) % 360 - 180)


@pytest.mark.parametrize(
    ("name", "others", "site", "count"),
    [
        ("ww3file.nc", [], 1, 30),
        ("ww3file.nc", [], 2, 31),
        ("swanfile.spec", ["swanfile.tab"], None, 6),
        ("ww3station.spec", [], None, 5),
    ],
)
def test_partitions_are_those_of_wavespectra(metocean, data, name, others, site, count):
    folder = data / "model_spectra"
    options = ["--select", f"station={site}"] if site else []
    ours, done = partitioned(metocean, *(folder / each for each in (name, *others)), *options)
    theirs = pd.read_csv(folder / f"{name}.ref.csv", parse_dates=["time"], dtype={"part": str})
    theirs = theirs.query("part != 'total' and hm0 > 0" + (" and site == @site" if site else ""))
    assert len(theirs) == count
    assert "no wind" not in done.err
    for row in theirs.itertuples():
        # It ranks swells by a height with a tail added, so they are told apart by their periods.
        alike = ours[(ours.time == row.time) & ((ours.partition == 0) == (row.part == "0"))]
        [own] = alike[(alike.tp / row.tp_discrete - 1).abs() < 0.01].itertuples()
        assert own.hm0 == pytest.approx(row.hm0, rel=0.05)
        assert turn(own.mean_dir, row.dm) < 5
    assert (ours.partition <= 3).sum() == count


def test_partitions_are_those_of_wavewatchs_bulletin(metocean, data):
    ours, _ = partitioned(metocean, data / "model_spectra/ww3station.spec")
    lines = (data / "model_spectra/gfswave.44097.bull").read_text().splitlines()[7:11]
    theirs = [cell.split() for line in lines for cell in line.split("|")[3:] if cell.strip()]
    assert len(ours) == len(theirs) == 5
    for own, (hm0, tp, towards) in zip(ours.itertuples(), theirs, strict=True):
        assert (own.hm0, own.tp) == pytest.approx((float(hm0), float(tp)), rel=0.05)
        assert turn(own.mean_dir, float(towards) + 180) < 2


def test_with_the_stations_wind_the_swell_of_44013_follows_ndbcs(metocean, data):
    ours, _ = partitioned(metocean, *sorted((data / "ndbc/realtime").glob("44013.*")))
    assert set(ours.wind_source.dropna()) == {"reported"}
    lines = (data / "ndbc/realtime/44013.spec").read_text().splitlines()[2:]
    ndbc = {"".join(row[:4]): float(row[6]) for row in map(str.split, lines) if row[6] != "MM"}
    query = """
        SELECT to_char(time AT TIME ZONE 'UTC', 'YYYYMMDDHH24') AS hour, value, p.hm0_swell AS plain
        FROM observations JOIN spectral_parameters p USING (source, time)
        WHERE source = 'spectra' AND variable = 'hm0_swell' AND observations.quality < 4"""
    swell = pd.DataFrame(metocean.sql(query))
    swell = swell.assign(ndbc=swell.pop("hour").map(ndbc)).dropna()
    assert len(swell) > 1000
    assert swell.corr().ndbc["plain"] == pytest.approx(0.57, abs=0.02)
    assert swell.corr().ndbc["value"] > 0.9
    assert (swell.value - swell.ndbc).mean() == pytest.approx(0, abs=0.06)
