import numpy as np
import pandas as pd
import pytest
from scipy import optimize

from archive.climate.simulation import simulate_station
from archive.climate.wave_design.columns import tables
from archive.climate.wave_design.design_values import design_values
from archive.climate.wave_design.warnings import design_warnings
from tests.climate.design_records import designed

STATION = {name: values[::6] for name, values in simulate_station(12, seed=1).items()}


def waves(result):
    return pd.DataFrame(tables(result)["design_waves"])


def hundred_years(result):
    return waves(result).query("sector.isna() and period_years == 100").iloc[0]


def miche(period, depth):
    k = optimize.brentq(lambda k: 9.81 * k * np.tanh(k * depth) - (2 * np.pi / period) ** 2, 0, 9)
    return 0.142 * 2 * np.pi / k * np.tanh(k * depth)


def test_waves_in_8_m_of_water_stop_at_breaking(data):
    result = designed(data, "shallow", 8)
    wave = hundred_years(result)
    assert 6.2 < wave.hmax < 6.8 and 0.7 < wave.crest / wave.hmax < 0.86
    assert wave.limited_by == "breaking"
    for row in waves(result).dropna(subset="hmax").itertuples():
        assert row.hmax < 1.0001 * miche(row.period_lower, 8)
    every = pd.DataFrame(tables(result)["return_values"]).query("variable != 'hm0'")
    assert every[["value", "upper", "design_value"]].max().max() < 6.9
    found = dict(design_warnings(result))
    assert "tide and surge" in found["depth_limit"] and "too shallow" in found["shallow_water"]


@pytest.mark.parametrize("shorter", [1, 0.7])
def test_deep_water_lowers_no_wave_however_steep_the_sea(shorter):
    """Tp sets the limit of breaking, and nothing else of the heights."""
    usual = hundred_years(design_values(STATION))
    result = design_values(STATION | {"tp": shorter * STATION["tp"]}, depth=2000)
    wave = hundred_years(result)
    assert [wave.hmax, wave.crest] == pytest.approx([usual.hmax, usual.crest], rel=1e-4)
    assert wave.hmax < 1.0001 * miche(wave.period_lower, 2000)
    assert waves(result).limited_by.isna().all()
    assert not {"depth_limit", "shallow_water"} & set(dict(design_warnings(result)))


def test_waves_are_continuous_in_depth():
    record = {name: STATION[name] for name in ("time", "hm0", "tp", "tm02")}
    depths = np.geomspace(6, 60, 16)
    found = pd.DataFrame([hundred_years(design_values(record, depth=depth)) for depth in depths])
    step = np.log(depths[1] / depths[0])
    growth = np.diff(np.log(found[["hmax", "crest"]].to_numpy(float)), axis=0) / step
    assert growth[:, 0].min() > -0.01 and np.abs(growth).max() < 1
    assert list(dict.fromkeys(found.limited_by.fillna("no"))) == ["breaking", "depth", "no"]


def test_the_period_comes_from_tp_or_tm02_or_else_has_no_range():
    def period_and_associated(*missing):
        result = design_values({name: v for name, v in STATION.items() if name not in missing})
        rows = pd.DataFrame(tables(result).get("associated_periods", {"period_years": []}))
        return hundred_years(result), rows.query("period_years == 100")

    wave, rows = period_and_associated()
    assert wave.period == pytest.approx(0.9 * rows.query("variable == 'tp'").value.item())
    wave, rows = period_and_associated("tp")
    assert wave.period_upper == pytest.approx(1.3 * rows.upper.item())
    wave, _ = period_and_associated("tp", "tm02")
    assert wave.period == pytest.approx(1.3 * np.sqrt(2 * np.pi * wave.hm0 / 9.81 / 0.055))
    assert np.isnan(wave.period_lower)


def test_each_sector_has_its_own_wave_and_period():
    """Swell comes from the west, and a lower and steeper wind sea from the south."""
    is_west = STATION["time"].astype("M8[M]").astype(int) % 2 == 0
    hm0 = STATION["hm0"] * np.where(is_west, 1, 0.9)
    tp = np.where(is_west, 6, 4) * np.sqrt(hm0)
    record = {"time": STATION["time"], "hm0": hm0, "tp": tp, "mean_dir": 180.0 + 90 * is_west}
    result = design_values(record, periods=[50, 100])
    rows = waves(result).dropna(subset="sector").set_index(["sector", "period_years"])
    assert set(rows.index.get_level_values(0)) == {180, 270}
    for sector, factor in ((180, 4), (270, 6)):
        wave, raised = rows.loc[sector, 100], rows.loc[sector, 50]
        assert wave.period == pytest.approx(0.9 * factor * np.sqrt(wave.hm0), rel=0.02)
        assert 1.8 < wave.hmax / wave.hm0 < 2.3 and 0.55 < wave.crest / wave.hmax < 0.65
        # Two sectors share the risk of 50 years.
        assert [raised.design_hmax, raised.design_crest, raised.design_period] == pytest.approx(
            [wave.hmax, wave.crest, wave.period]
        )
