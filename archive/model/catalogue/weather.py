"""Wind, pressure and temperatures."""

from archive.model.catalogue.entry import Checks, Variable

WEATHER = (
    Variable(
        "wind_speed",
        "Wind speed",
        "m/s",
        0,
        80,
        "wind_speed",
        aliases="wspd, wndspd, ws, wsp, ff, wind, windsp, wind velocity, mean wind "
        "speed, horizontal wind speed, velv, vv md, windgeschwindigkeit, windsnelheid",
        label="Wind speed",
        class_width=2,
        level_from="wind_height",
        directions=("wind_dir",),
        checks=Checks(flat_hours=48, spike=20, drop=80, step=20),
        extremes_on_update=True,
    ),
    Variable(
        "wind_dir",
        "Direction that the wind comes from",
        "degree",
        0,
        360,
        "wind_from_direction",
        aliases="wdir, wnddir, wd, dd, dwi, wind direction, mean wind direction, wind "
        "from, wind to, dirv, dv md, windrichtung, windrichting",
        label="Wind direction",
        checks=Checks(flat_hours=72),
        digits=0,
        class_width=30,
        circular=True,
        level_from="wind_height",
    ),
    Variable(
        "wind_gust",
        "Highest gust",
        "m/s",
        0,
        120,
        "wind_speed_of_gust",
        aliases="gst, gspd, gust, gusts, gust speed, wind gust speed, wind gusts, max gust, "
        "instantaneous wind gust",
        label="Wind gust",
        class_width=2,
        level_from="wind_height",
        directions=("wind_dir",),
        checks=Checks(flat_hours=48, spike=30, drop=120, step=30),
    ),
    Variable(
        "air_pressure",
        "Air pressure at sea level",
        "hPa",
        850,
        1100,
        "air_pressure_at_mean_sea_level",
        aliases="mslp, slp, msl, prmsl, atms, sea level pressure, mean sea level pressure, "
        "air pressure at sea level, atmospheric pressure at sea level, atmospheric pressure, "
        "barometric pressure, mean barometric pressure, barometer, baro",
        label="Air pressure",
        class_width=5,
        checks=Checks(flat_hours=48, spike=15, drop=80, step=15),
    ),
    Variable(
        "air_temperature",
        "Air temperature",
        "°C",
        -60,
        55,
        "air_temperature",
        aliases="air temp, atmp, dryt, t2m, tair, temp air, dry bulb temperature, 2 metre "
        "temperature",
        label="Air temperature",
        checks=Checks(flat_hours=72, spike=10, step=12),
    ),
    Variable(
        "sea_temperature",
        "Temperature of the sea near its surface",
        "°C",
        -3,
        40,
        "sea_surface_temperature",
        aliases="sst, sstp, wtmp, sea temp, sea surface temp, water temperature, water temp",
        vague_aliases="sea water temperature",
        label="Sea temperature",
        checks=Checks(flat_hours=240, steady_up_to=5, spike=5, step=6),
    ),
)
