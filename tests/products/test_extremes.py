import numpy as np
import pytest

from archive.climate.descriptive.coverage import month_of
from archive.climate.simulation import simulate_station
from tests.support import write_series

WHOLE = "month IS NULL AND sector IS NULL"
DEFAULT = f"variable = 'hm0' AND is_default AND {WHOLE}"
STATION = {name: values[::3] for name, values in simulate_station(12, seed=5).items()}
RELATIONS = (
    *("storms", "annual_maxima", "extreme_fits", "return_values", "return_curves"),
    *("threshold_sensitivity", "associated_periods", "contours"),
)


def ingest(metocean, path, columns, keep=slice(None)):
    metocean("ingest", "x", write_series(path, {name: v[keep] for name, v in columns.items()}))


def stored(metocean):
    return {
        name: metocean.rows(f"SELECT (to_jsonb(r) - 'run_id')::text FROM {name} r ORDER BY 1")
        for name in RELATIONS
    }


@pytest.fixture(scope="module")
def simulated(new_archive, tmp_path_factory):
    """Not to be changed."""
    metocean = new_archive()
    ingest(metocean, tmp_path_factory.mktemp("extremes") / "x.csv", STATION)
    metocean.first_run = metocean("extremes", "x", "--periods", "10000")
    return metocean


@pytest.mark.parametrize(
    ("files", "threshold", "fit", "values", "interval", "of_3_hour_means"),
    [
        (["ndbc/46035"], 8, (176, -0.1004, 1.6497, 6.2), [10.75, 13.57, 15.19, 15.82],
         (14.49, 19.26), 15.3),
        (["benchmark/A.txt", "benchmark/Ar.txt"], 3.4, (162, -0.0712, 1.4271, 8.106),
         [6.17, 8.79, 10.37, 11.0], (9.69, 14.54), 9.9),
    ],
    ids=["46035", "44007"],
)  # fmt: skip
def test_reference_values(metocean, data, files, threshold, fit, values, interval, of_3_hour_means):
    metocean("ingest", "x", *(data / name for name in files))
    printed = metocean("extremes", "x", "--threshold", threshold).out
    [found] = metocean.rows(
        f"SELECT n, shape, scale, rate_per_year FROM extreme_fits WHERE is_default AND {WHOLE}"
    )
    assert found == pytest.approx(fit, abs=0.002)
    assert metocean.value("SELECT count(*) FROM storms") == fit[0]
    rows = metocean.rows(
        f"SELECT value, lower, upper FROM return_values WHERE {DEFAULT} ORDER BY period_years"
    )
    assert [row[0] for row in rows] == pytest.approx(values, abs=0.01)
    assert rows[-1][1:] == pytest.approx(interval, abs=0.02)
    assert f"{values[-1]:.2f}" in printed

    def value(condition):
        return [v for (v,) in metocean.rows(f"SELECT value FROM return_values WHERE {condition}")]

    means = "duration_hours = 3 AND estimator = 'likelihood' AND period_years = 100"
    assert value(means) == pytest.approx([of_3_hour_means], abs=0.05)
    if threshold == 3.4:
        waves = "variable = 'hmax' AND distribution = 'forristall' AND period_years <= 10"
        assert value(f"{waves} AND NOT is_default ORDER BY 1") == pytest.approx([14.6, 18.1], 0.01)
        # Against the observed storms, where the default has their fitted tail.
        assert value(f"{waves} AND is_default ORDER BY 1") == pytest.approx([10.5, 15.1], 0.04)


def test_there_is_one_default_for_each_variable_period_month_and_sector(simulated):
    counts = simulated.rows(
        "SELECT count(*) FILTER (WHERE is_default) FROM return_values"
        " GROUP BY variable, period_years, month, sector"
    )
    assert counts == [(1,)] * (5 * (3 + 12 + 3 * 12))
    assert (
        simulated.rows("SELECT * FROM return_values WHERE (value IS NULL) = (reason IS NULL)") == []
    )


def test_every_method_has_an_interval_a_goodness_of_fit_and_a_curve(simulated):
    methods = simulated.rows(
        """SELECT DISTINCT method, distribution FROM return_values v
        JOIN extreme_fits f USING (method, distribution, estimator, duration_hours)
        JOIN return_curves c USING (variable, method, distribution, estimator, period_years, value)
        WHERE period_years = 100 AND v.lower < value AND value < v.upper AND v.duration_hours = 3
          AND num_nulls(v.month, v.sector, f.month, f.sector) = 4
          AND ks_distance BETWEEN 0.001 AND 0.3 AND rms_error > 0"""
    )
    assert set(methods) == {
        *(("pot", name) for name in ("gpd", "exponential", "weibull")),
        *(("annual_max", name) for name in ("gev", "gumbel")),
        ("all_sea_states", "weibull"),
    }


def test_raised_sector_values_share_the_risk_of_one_period(simulated):
    [(sectors, rate, raised)] = simulated.rows(
        """SELECT count(*), sum(rate_per_year * (1 + shape * (design_value - threshold) / scale)
                                 ^ (-1 / shape)), bool_and(design_value > value)
        FROM return_values JOIN extreme_fits USING (sector)
        WHERE variable = 'hm0' AND period_years = 100 AND value IS NOT NULL"""
    )
    assert sectors > 1 and raised
    assert rate == pytest.approx(0.01)


def test_the_evidence_follows_from_the_storms(simulated):
    [(mean_excess, count, longest, value)] = simulated.rows(
        f"""SELECT avg(hm0 - threshold), count(*), max(period_years),
                   (SELECT value FROM return_values WHERE {DEFAULT} AND period_years = 100)
        FROM storms, extreme_fits WHERE is_default AND {WHOLE}"""
    )
    assert longest == pytest.approx(12, rel=0.02)
    tried = "FROM threshold_sensitivity WHERE period_years = 100"
    [chosen] = simulated.rows(f"SELECT mean_excess, n, value {tried} AND is_default")
    assert chosen == pytest.approx((mean_excess, count, value))
    assert simulated.value(f"SELECT min(n) < {count} / 2 AND max(n) > 1.5 * {count} {tried}")
    assert simulated.rows("SELECT hm0 FROM annual_maxima ORDER BY year") == simulated.rows(
        "SELECT max(hm0) FROM sea_states GROUP BY date_trunc('year', time) ORDER BY min(time)"
    )


def test_the_command_prints_every_part(simulated):
    out, err = simulated.first_run.out, simulated.first_run.err
    for part in ("tide and surge", "GEV", "by month", "by sector", "go with Hm0"):
        assert part in out
    warnings = simulated.rows("SELECT message FROM warnings WHERE kind = 'extremes'")
    assert warnings and all(message in err for (message,) in warnings)


def test_a_dry_run_stores_nothing(simulated):
    before = stored(simulated)
    assert "over 5 m" in simulated("extremes", "x", "--threshold", 5, "--dry-run").out
    assert stored(simulated) == before
    assert simulated.value("SELECT count(DISTINCT run_id) FROM return_value_history") == 1


@pytest.mark.parametrize(
    "option",
    ["--periods=0", "--periods=ten", "--threshold=-1", "--threshold=nan", "--separation=0",
     "--year-start=13"],
)  # fmt: skip
def test_senseless_choices_are_wrong_usage(simulated, option):
    assert option.split("=")[0] in simulated("extremes", "x", option, status=2).err


def test_choices_are_remembered_and_a_repeated_run_gives_the_same_rows(metocean, tmp_path):
    ingest(metocean, tmp_path / "x.csv", STATION)
    metocean("extremes", "x")
    first = stored(metocean)
    metocean("extremes", "x", "--threshold", 4.5, "--separation", 24)
    again = metocean("extremes", "x", "--year-start", 7).out
    assert "threshold 4.5; separation 24; year-start 7" in again
    assert "New storms: none" in again
    assert metocean.rows("SELECT year FROM annual_maxima WHERE NOT is_used") == [(1994,), (2006,)]
    assert "New storms: none" in metocean("extremes", "x", "--reset").out
    assert stored(metocean) == first


def test_update_shows_the_storm_that_moved_the_values_and_keeps_the_old_ones(metocean, tmp_path):
    metocean("update", "x", write_series(tmp_path / "old.csv", STATION))
    hundred = f"{DEFAULT} AND period_years = 100"
    old = metocean.value(f"SELECT value FROM return_values WHERE {hundred}")
    hm0 = np.array([2, 4, 7, 10, 11.5, 10.5, 8, 5, 3])
    time = np.datetime64("2007-01-10") + np.arange(hm0.size) * np.timedelta64(3, "h")

    out = metocean(
        "update", "x", write_series(tmp_path / "new.csv", {"time": time, "hm0": hm0})
    ).out
    assert "New storms: 11.50 m on 2007-01-10 12:00." in out
    assert metocean.rows("SELECT hm0 FROM storms WHERE is_new") == [(11.5,)]
    (before, _), (new, through) = metocean.rows(
        f"SELECT value, data_through FROM return_value_history WHERE {hundred} ORDER BY computed_at"
    )
    assert before == old < new and through == "2007-01-11T00:00:00Z"
    [line] = [line for line in out.splitlines() if line.split()[:2] == ["hm0", "100"]]
    assert line.split()[-2:] == [f"{old:.2f}", f"{new - old:+.2f}"]

    span = ("--from", "2007-01-10", "--to", "2007-01-12")
    metocean("flag", "x", *span, "--as", "fail", "--reason", "mooring")
    assert "No longer storm peaks: 11.50 m" in metocean("update").out
    assert metocean.value(f"SELECT value FROM return_values WHERE {hundred}") == pytest.approx(old)


def test_a_short_record_gets_a_reason_and_no_numbers(metocean, tmp_path):
    ingest(metocean, tmp_path / "x.csv", STATION, slice(3000))
    assert "too short" in metocean("extremes", "x").out
    assert not any(stored(metocean).values())
    assert "1.03 years" in metocean.value(
        "SELECT message FROM warnings WHERE code = 'short_record'"
    )


TIME, HM0 = STATION["time"], STATION["hm0"]
ODD_RECORDS = {
    "summers only": ({}, np.isin(month_of(TIME), (6, 7, 8))),
    "daily": ({}, slice(None, None, 8)),
    "three years": ({}, slice(3 * 2922)),
    "whole metres": ({"hm0": np.ceil(HM0)}, slice(None)),
    "two heights": ({"hm0": 1.0 + np.arange(HM0.size) % 2 / 5}, slice(9000)),
    "a pond": ({"hm0": np.round(HM0 / 30, 2)}, slice(None)),
    "one direction and period": ({"mean_dir": 0 * HM0 + 270, "tp": 0 * HM0 + 12}, slice(None)),
}


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("name", ODD_RECORDS)
def test_an_odd_record_gives_sane_values_or_reasons(metocean, tmp_path, name):
    changed, keep = ODD_RECORDS[name]
    ingest(metocean, tmp_path / "x.csv", STATION | changed, keep)
    metocean("extremes", "x")
    rows = metocean.sql("SELECT value, reason FROM return_values WHERE is_default")
    highest = metocean.value("SELECT max(hm0) FROM sea_states")
    assert rows and all(row["reason"] or 0 < row["value"] < 6 * highest for row in rows)
