"""What files hold beside the variables: raw channels, parts of spectra, and the place."""

from collections import ChainMap
from collections.abc import Mapping

from archive.model.variables import VARIABLES, Quantity


def _by_name(*quantities: Quantity) -> dict[str, Quantity]:
    return {quantity.name: quantity for quantity in quantities}


# The columns by which a file gives the level of other variables.
LEVELS = _by_name(
    Quantity(
        "wind_height", "Height of the wind above the sea", "m", 0, 500, aliases="anemometer height"
    ),
    Quantity("current_level", "Level of a current, negative below the surface", "m", -11_000, 0),
)

# The channels of a raw record. Their ranges only tell codes for "missing" from measurements.
CHANNELS = _by_name(
    Quantity(
        "elevation",
        "Elevation of the surface",
        "m",
        -50,
        50,
        aliases="eta, heave, surface elevation, water surface elevation, free surface "
        "elevation, vertical displacement, displacement up, z displacement, "
        "elev, z, up",
    ),
    Quantity(
        "east",
        "Displacement towards east",
        "m",
        -50,
        50,
        aliases="east displacement, eastward displacement",
    ),
    Quantity(
        "north",
        "Displacement towards north",
        "m",
        -50,
        50,
        aliases="north displacement, northward displacement",
    ),
    Quantity(
        "pressure",
        "Pressure without the atmosphere",
        "Pa",
        0,
        1e8,
        aliases="sea pressure, water pressure, sea water pressure, absolute pressure, "
        "absolute pres, pres, p",
    ),
    Quantity(
        "u",
        "Velocity towards east",
        "m/s",
        -20,
        20,
        aliases="east velocity, eastward velocity, u velocity, eastward sea water velocity",
    ),
    Quantity(
        "v",
        "Velocity towards north",
        "m/s",
        -20,
        20,
        aliases="north velocity, northward velocity, v velocity, northward sea water velocity",
    ),
)

_OTHERS = _by_name(
    Quantity("peak_frequency", "Peak frequency", "Hz", 0, 2, aliases="fp, fpeak"),
    Quantity(
        "wind_u",
        "Wind towards east",
        "m/s",
        -80,
        80,
        aliases="uwnd, u wind, eastward wind, u wind component, x wind",
    ),
    Quantity(
        "wind_v",
        "Wind towards north",
        "m/s",
        -80,
        80,
        aliases="vwnd, v wind, northward wind, v wind component, y wind",
    ),
    Quantity(
        "current_u",
        "Current towards east",
        "m/s",
        -12,
        12,
        aliases="ewct, uo, water u, u current, eastward current, east current, current x, ucurr, "
        "lcewap01, surface eastward sea water velocity",
    ),
    Quantity(
        "current_v",
        "Current towards north",
        "m/s",
        -12,
        12,
        aliases="nsct, vo, water v, v current, northward current, north current, current y, vcurr, "
        "lcnsap01, surface northward sea water velocity",
    ),
    Quantity(
        "current_depth",
        "Depth of a current below the surface",
        "m",
        -11_000,
        11_000,
        aliases="bin depth, cell depth, layer depth, sensor depth, instrument depth, meter depth, "
        "measurement depth, depth below surface",
    ),
    Quantity(
        "current_height",
        "Height of a current above the bed",
        "m",
        0,
        11_000,
        aliases="height above bed, height above seabed, height above bottom, height above sea "
        "floor, distance above bed, distance from bottom, hab, mab",
    ),
    Quantity("west", "Displacement towards west", "m", -50, 50, aliases="west displacement"),
    Quantity(
        "frequency",
        "Centre of a band",
        "Hz",
        0,
        50,
        aliases="freq, f, band frequency, band center frequency, central frequency",
    ),
    Quantity(
        "bandwidth",
        "Width of a band",
        "Hz",
        0,
        50,
        aliases="df, band width, frequency bandwidth, diffrequency",
    ),
    Quantity(
        "density",
        "Variance density",
        "m²/Hz",
        0,
        900,
        aliases="variance density, energy density, spectral density, efth, ef, d2fd, "
        "vspec1d, spec, direction energy density, direction variance density, "
        "direction spectrum, c11, szz, energy",
    ),
    Quantity("a1", "Mean of cos θ", "1", -1, 1, aliases="a1 value"),
    Quantity("b1", "Mean of sin θ", "1", -1, 1, aliases="b1 value"),
    Quantity("a2", "Mean of cos 2θ", "1", -1, 1, aliases="a2 value"),
    Quantity("b2", "Mean of sin 2θ", "1", -1, 1, aliases="b2 value"),
    Quantity("alpha1", "Mean direction of a band", "degree", 0, 360, aliases="theta1, th1m"),
    Quantity("alpha2", "Principal direction of a band", "degree", 0, 360, aliases="theta2"),
    Quantity("r1", "Length of (a1, b1)", "1", 0, 100, aliases="spectrum r1"),  # or hundredths
    Quantity("r2", "Length of (a2, b2)", "1", 0, 100, aliases="spectrum r2"),
    Quantity(
        "latitude",
        "Latitude",
        "degree_north",
        -90,
        90,
        aliases="lat, deploy latitude, station latitude, nav lat, latitud",
    ),
    Quantity(
        "longitude",
        "Longitude",
        "degree_east",
        -180,
        360,
        aliases="lon, long, lng, deploy longitude, station longitude, nav lon, longitud",
    ),
    Quantity(
        "depth",
        "Depth of the water",
        "m",
        0,
        9000,
        aliases="water depth, sea floor depth, sea floor depth below sea surface, bottom"
        " depth, sea floor depth below sea level, sea floor depth below geoid, "
        "model depth, dpt, deptho, wmb",
    ),
)

# Everything that is read from files, the variables first.
FILE_VARIABLES: Mapping[str, Quantity] = ChainMap(_OTHERS, CHANNELS, LEVELS, VARIABLES)  # type: ignore[arg-type]

# The measured columns of the relation `sea_states`, in their order. It gains no others.
SEA_STATE_VARIABLES = {
    name: FILE_VARIABLES[name]
    for name in (
        *("hm0", "tp", "tm01", "tm02", "te", "hmax", "h13", "mean_dir", "peak_dir", "spread"),
        *("wind_speed", "wind_dir", "wind_height"),
    )
}

# What a spectrum holds for each band: NDBC gives the coefficients in polar form.
COEFFICIENTS = ("a1", "b1", "a2", "b2")
POLAR = ("alpha1", "alpha2", "r1", "r2")
SPECTRAL_PARTS = ("density", *COEFFICIENTS, *POLAR)
