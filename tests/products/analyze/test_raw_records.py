"""Simulated raw records, from their files to SQL."""

from itertools import pairwise

import numpy as np
import pytest

from archive.errors import ArchiveError
from archive.products.analyze.directional import directional_spectrum
from archive.store.queries.results import Results
from archive.store.queries.session import Queries
from archive.store.stations import get_source
from archive.waves.simulation import WaveSystem, simulate_sea
from archive.waves.steepness_distributions import composite_histogram
from tests.products.analyze.records import BUOY, results, sea, write

START = "2021-03-01T23:00"


def analysed(metocean, path, *options):
    metocean("ingest", "x", path, *options)
    metocean("analyze", "x")
    return metocean


@pytest.fixture(scope="module")
def hours(new_archive, tmp_path_factory):
    """Two hours across midnight, and their archive."""
    record = sea(120, rate=2.5, channels=BUOY)
    path = write(tmp_path_factory.mktemp("raw") / "whole.csv", record, START, 2.5)
    return record, analysed(new_archive(), path)


def test_samples_are_stored_as_measured(metocean, tmp_path):
    exact = np.random.default_rng(0).normal(size=600)
    record = {"elevation": exact.round(2), "east": (1000 * exact).round(4), "north": exact}
    record["east"][7] = record["north"][8] = np.nan
    metocean("ingest", "x", write(tmp_path / "raw.csv", record, START), "--declination", 10)
    [stored] = metocean.sql("SELECT * FROM raw_records")
    assert (stored["sample_rate"], stored["samples"], stored["pressure"]) == (1.28, 600, None)
    for name, values in record.items():
        np.testing.assert_allclose(np.array(stored[name], float), values, rtol=1e-15)
    metocean("db", "verify")


@pytest.mark.parametrize("seed", range(2))
def test_cutting_a_record_into_files_changes_no_result(hours, tmp_path, seed):
    record, metocean = hours
    rng, station = np.random.default_rng(seed), f"cut{seed}"
    edges = [0, *sorted(rng.choice(np.arange(10, 18_000, 10), 4, replace=False) + seed), 18_000]
    for number in rng.permutation(5):
        kept = slice(edges[number], edges[number + 1])
        metocean("ingest", station, write(tmp_path / f"{number}.csv", record, START, 2.5, kept))
        if seed:  # with an analysis after each, so that later ones must mend it
            metocean("analyze", station)
    metocean("analyze", station)
    assert results(metocean, station) == results(metocean, "x")


def test_a_wave_is_what_its_samples_say(hours):
    record, metocean = hours
    wave = metocean.sql("""
        SELECT *, extract(epoch FROM time - '2021-03-01 23:00Z')::float8 AS second
        FROM waves WHERE station = 'x' ORDER BY height DESC LIMIT 1""")[0]
    first, last = (
        int(2.5 * second) + 1 for second in (wave["second"], wave["second"] + wave["period"])
    )
    samples = record["elevation"][first:last]
    assert (wave["crest"], wave["trough"]) == pytest.approx(
        (samples.max(), samples.min()), abs=0.01
    )
    assert wave["height"] == pytest.approx(np.ptp(samples))
    assert samples.argmax() < samples.argmin()
    assert wave["steepness"] == pytest.approx(
        wave["height"] / (1.5613 * wave["period"] ** 2), rel=1e-4
    )


def test_pooled_distributions_count_the_stored_waves(hours):
    _, metocean = hours
    waves = metocean.sql("SELECT * FROM waves WHERE station = 'x'")
    query = """
        SELECT x_low, waves, observed, expected FROM wave_distributions
        WHERE station = 'x' AND segment_time IS NULL AND variable = '{}' AND law = '{}'
        ORDER BY 1"""

    level, count, _, expected = np.array(metocean.rows(query.format("height", "rayleigh"))).T
    scaled = np.array([wave["height"] / wave["hm0"] for wave in waves])
    assert count.tolist() == [(scaled >= low).sum() for low in level]
    assert expected == pytest.approx(np.exp(-2 * level**2))

    low, _, observed, expected = np.array(metocean.rows(query.format("steepness", "lognormal"))).T
    times = {wave["segment_time"] for wave in waves}
    segments = [[w["steepness"] for w in waves if w["segment_time"] == time] for time in times]
    assert 8 * observed == pytest.approx(composite_histogram(segments, [*low, 3]))
    assert np.abs(observed - expected).max() < 0.06


def test_pooled_rows_are_the_sum_of_the_segments(hours):
    _, metocean = hours
    apart = metocean.rows("""
        SELECT coalesce(sum(d.waves) FILTER (WHERE segment_time IS NOT NULL), 0)::int
                   - sum(d.waves) FILTER (WHERE segment_time IS NULL)::int,
               sum(expected * g.waves) / sum(g.waves)
                   - sum(expected) FILTER (WHERE segment_time IS NULL)
        FROM wave_distributions d
        LEFT JOIN segments g ON (g.station, g.time) = (d.station, d.segment_time)
        WHERE d.station = 'x' GROUP BY variable, law, x_low, y_low""")
    assert len(apart) > 200
    assert np.abs(apart).max() < 1e-12


def test_theory_stands_beside_observation(hours):
    _, metocean = hours
    rows = metocean.sql("SELECT * FROM wave_theory WHERE station = 'x' AND segment_time IS NULL")
    pooled = {(row["quantity"], row["law"]): row for row in rows}
    assert {row["segments"] for row in rows} == {4}
    h13 = pooled["h13", "rayleigh"]
    assert h13["predicted"] / h13["hm0"] == pytest.approx(4.0043 / 4, abs=1e-5)
    for row in rows:
        assert row["observed"] == pytest.approx(row["predicted"], rel=0.15), row
    cuts = metocean.rows("""
        SELECT share, avg(epsilon), avg(waves)::float8 FROM energy_cutoffs
        WHERE station = 'x' GROUP BY 1 ORDER BY 1""")
    assert [cut[0] for cut in cuts] == [0.8, 0.9, 0.95, 1]
    assert (np.diff(cuts, axis=0) > 0).all()


def test_a_freak_wave_passes_and_one_query_finds_it(metocean, tmp_path):
    record = sea(rate=2.5, hm0=5, tp=10)
    z = record["elevation"]
    ups = np.flatnonzero((z[:-1] < 0) & (z[1:] >= 0)) + 1
    first, last = next((a, b) for a, b in pairwise(ups[50:]) if b - a > 24)
    shape = np.sin(2 * np.pi * (np.arange(last - first) + 0.5) / (last - first))
    z[first:last] = np.round(shape * np.where(shape > 0, 7.8, 4), 3)
    analysed(metocean, write(tmp_path / "freak.csv", record, START, 2.5))
    assert metocean.value("SELECT quality FROM sea_states") == 1
    assert metocean.value("SELECT height / hm0 FROM waves WHERE height > 2 * hm0") > 2.2


def test_a_sea_of_15_m_and_20_s_passes(metocean, tmp_path):
    analysed(metocean, write(tmp_path / "storm.csv", sea(hm0=15, tp=20), START))
    assert metocean.value("SELECT hm0 FROM sea_states WHERE quality < 4") == pytest.approx(
        15, rel=0.05
    )


def test_a_record_too_short_for_a_sea_state_still_has_its_waves(metocean, tmp_path):
    record = {"elevation": np.cos(2 * np.pi * np.arange(141) / 40).round(6)}
    analysed(metocean, write(tmp_path / "cosine.csv", record, START, 4))
    assert metocean.rows("SELECT height, period FROM waves") == [(2, 10), (2, 10)]
    assert metocean.value("SELECT count(*) FROM sea_states") == 0


def test_gaps_are_bridged_and_counted_and_a_bad_segment_is_kept_out(metocean, tmp_path):
    kept = np.ones(3 * 2304, bool)
    kept[[500, 501, 900]] = kept[3000:3500] = False
    analysed(metocean, write(tmp_path / "gaps.csv", sea(90), START, kept=kept))
    found = metocean.rows("SELECT bridged, quality, reason FROM segments ORDER BY time")
    assert found == [(3, 1, None), (0, 4, "under 90% good samples"), (0, 1, None)]
    assert metocean.value("SELECT count(DISTINCT segment_time) FROM waves") == 2


def test_a_persons_verdict_reaches_waves_and_their_pool(metocean, tmp_path):
    record = sea(90)
    record["elevation"][100] = 9
    analysed(metocean, write(tmp_path / "raw.csv", record, START))
    for start, end, verdict in (("23:00", "23:10", "good"), ("23:30", "23:40", "fail")):
        span = "--from", f"2021-03-01T{start}", "--to", f"2021-03-01T{end}"
        metocean("flag", "x", *span, "--as", verdict, "--reason", "seen")
    metocean("update", "x")
    waves = metocean.value("SELECT sum(waves) FROM segments WHERE extract(minute FROM time) = 0")
    assert metocean.value("SELECT count(*) FROM waves") == waves
    assert (
        metocean.value("SELECT max(waves) FROM wave_distributions WHERE segment_time IS NULL")
        == waves
    )


def test_a_correction_wins_sample_by_sample_until_it_is_removed(metocean, tmp_path):
    good = sea(60)
    spiked = {"elevation": np.where(np.arange(4608) == 100, 9, good["elevation"])}
    metocean("ingest", "good", write(tmp_path / "good.csv", good, START))
    metocean("ingest", "spiked", write(tmp_path / "spiked.csv", spiked, START))
    metocean("analyze")
    analysed(metocean, tmp_path / "spiked.csv")
    good["elevation"][60] = np.nan
    analysed(metocean, write(tmp_path / "mended.csv", good, START, kept=slice(50, 150)))
    assert results(metocean, "x") == results(metocean, "good")

    metocean("file", "remove", metocean.value("SELECT max(file_id) FROM files"), "--yes")
    assert metocean.value("SELECT count(*) FROM sea_states WHERE station = 'x'") == 1
    metocean("analyze")
    assert results(metocean, "x") == results(metocean, "spiked")


def test_removing_every_file_leaves_nothing(metocean, tmp_path):
    analysed(metocean, write(tmp_path / "raw.csv", sea(90), START))
    metocean("file", "remove", 1, "--yes")
    metocean("update")
    assert set(results(metocean, "x").values()) == {(0, None)}


def test_declination_turns_the_direction(metocean, tmp_path):
    path = write(tmp_path / "raw.csv", sea(direction=350, channels=BUOY), START)
    magnetic = analysed(metocean, path).value("SELECT mean_dir FROM sea_states")
    true = analysed(metocean, path, "--declination", 25).value("SELECT mean_dir FROM sea_states")
    assert magnetic == pytest.approx(350, abs=5)
    assert true == pytest.approx(magnetic + 25 - 360)


def test_maximum_entropy_separates_crossing_seas_that_the_series_merges(metocean, tmp_path):
    seas = [WaveSystem(2, 10, bearing, spread=10) for bearing in (200, 280)]
    record = simulate_sea(seas, 1800, 1.28, channels=BUOY, seed=1)
    analysed(metocean, write(tmp_path / "raw.csv", record, START))

    def peaks(method):
        with metocean.open() as db:
            found = directional_spectrum(
                Results(Queries(db.conn), get_source(db.conn, "x")), START, method, 36
            )
        energy = found.bandwidth @ found.density
        top = (energy > np.roll(energy, 1)) & (energy > np.roll(energy, -1))
        return found.direction[top & (energy > energy.max() / 4)].tolist()

    assert peaks("maximum_entropy") == pytest.approx([200, 280], abs=10)
    assert peaks("fourier") == pytest.approx([240], abs=10)


def test_a_directional_spectrum_says_what_it_lacks(metocean, tmp_path):
    analysed(metocean, write(tmp_path / "raw.csv", sea(), START))
    with metocean.open() as db:
        for time, message in ((START, "horizontal channels"), ("2000-01-01", "no spectrum")):
            with pytest.raises(ArchiveError, match=message):
                directional_spectrum(Results(Queries(db.conn), get_source(db.conn, "x")), time)
