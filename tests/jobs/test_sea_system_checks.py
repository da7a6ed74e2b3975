"""Wind sea and swell, judged beside the other values of their rows."""


def test_a_system_is_no_higher_than_the_sea_and_an_absent_one_is_a_calm(metocean, tmp_path):
    (tmp_path / "x.csv").write_text(
        "time,hm0,hm0_wind_sea,tp_wind_sea,dir_wind_sea\n"
        "2020-01-01T00:00Z,1.0,0.1,0,220\n"
        "2020-01-01T01:00Z,1.1,4.0,,\n"
        "2020-01-01T02:00Z,1.2,1.2,4,220\n"
        + "".join(f"2020-01-01T0{hour}:00Z,1.2,1.1,4,220\n" for hour in range(3, 10))
    )
    metocean("ingest", "x", tmp_path / "x.csv")
    failed = "SELECT variable, reason FROM observations WHERE quality = 4 ORDER BY time, variable"
    assert metocean.rows(failed) == [
        ("dir_wind_sea", "none in a calm"),
        ("tp_wind_sea", "none in a calm"),
        ("hm0_wind_sea", "far higher than the whole sea"),
    ]
