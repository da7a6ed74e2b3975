from archive.cli.main import run
from tests.support import Metocean


def test_the_demo_does_the_whole_job_apart_from_the_users_archive(tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("METOCEAN_DB", str(tmp_path / "mine"))
    monkeypatch.setattr("archive.store.server.location.data_folder", lambda: tmp_path)
    assert run(["demo", "--report", str(tmp_path / "demo.html")]) == 0
    assert not (tmp_path / "mine").exists()
    assert "All of this is simulated" in capsys.readouterr().out
    assert "Simulated station" in (tmp_path / "demo.html").read_text()

    held = """
        SELECT (SELECT count(DISTINCT year) FROM coverage WHERE source = 'reported') AS years,
               (SELECT count(*) FROM segments WHERE quality < 4) AS segments,
               (SELECT max(hm0) FROM sea_states WHERE quality = 4) AS spike,
               (SELECT count(value) FROM return_values WHERE is_default AND period_years = 100
                   AND month IS NULL AND sector IS NULL) AS design_values,
               (SELECT abs(bias) < 0.3 FROM comparisons WHERE variable = 'hm0') AS agree"""
    assert Metocean(tmp_path / "demo").rows(held) == [(30, 144, 14.2, 3, True)]
