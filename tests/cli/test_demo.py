from archive.cli.main import run
from tests.cli.terminal import on_terminal
from tests.support import Metocean


def test_the_demo_does_the_whole_job_apart_from_the_users_archive(tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("METOCEAN_DB", str(tmp_path / "mine"))
    monkeypatch.setattr("archive.store.server.location.data_folder", lambda: tmp_path)
    assert run(["demo", "--report", str(tmp_path / "demo.html")]) == 0
    assert not (tmp_path / "mine").exists()
    assert "All of this is simulated" in capsys.readouterr().out
    assert "Simulated station" in (tmp_path / "demo.html").read_text()

    demo = Metocean(tmp_path / "demo")
    with demo.open():
        for line in ("status", "file list", "update", "joint simulated", "extremes simulated"):
            assert max(map(len, on_terminal(demo, *line.split()))) <= 80, line

    held = """
        SELECT (SELECT count(DISTINCT year) FROM coverage WHERE source = 'reported') AS years,
               (SELECT count(*) FROM segments WHERE quality < 4) AS segments,
               (SELECT max(hm0) FROM sea_states WHERE quality = 4) AS spike,
               (SELECT count(value) FROM return_values WHERE is_default AND period_years = 100
                   AND month IS NULL AND sector IS NULL) AS design_values,
               (SELECT abs(bias) < 0.3 FROM comparisons WHERE variable = 'hm0') AS agree,
               (SELECT abs(amplitude - 0.7) < 0.03 FROM tidal_constituents WHERE name = 'M2') AS m2,
               (SELECT count(*) FROM total_crests WHERE datum = 'CD') AS total_crests,
               (SELECT count(*) FROM associated_values WHERE leading_variable = 'hm0'
                   AND variable = 'current_speed' AND level = -2) AS currents,
               (SELECT bool_and(is_hub_height) FROM sea_states_by_wind) AS at_hub"""
    assert demo.rows(held) == [(30, 144, 14.2, 3, True, True, 4, 4, True)]
