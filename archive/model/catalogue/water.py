"""Water level and current."""

from archive.model.catalogue.entry import Checks, Variable

# From the Dead Sea to Lake Titicaca, which are gauged above a national datum.
_LOWEST, _HIGHEST = -450, 4000

WATER = (
    Variable(
        "water_level",
        "Water level above the source's datum",
        "m",
        _LOWEST,
        _HIGHEST,
        "water_surface_height_above_reference_datum",
        aliases="wlev, slev, aslvbg02, aslvzz01, aslvtd02, wl, wl value, "
        "sealevel, still water level, swl, "
        "total water level, twl, observed tide, tide gauge, water level above datum, sea surface "
        "height, ssh, zos, sea level height, waterstand, waterhoogte, wasserstand, vannstand, "
        "vandstand, vattenstand, niveau marin, niveau de la mer, nivel del mar, livello del mare",
        label="Water level",
        checks=Checks(flat_hours=48, step=0.8, tidal=True),
        digits=2,
        class_width=0.25,
        extremes_on_update=True,
    ),
    Variable(
        "tide",
        "Astronomical tide",
        "m",
        _LOWEST,
        _HIGHEST,
        label="Tide",
        digits=2,
        class_width=0.25,
    ),
    Variable(
        "surge",
        "Water level less the tide",
        "m",
        -15,
        15,
        label="Surge",
        fails_with="water_level",
        digits=2,
        class_width=0.1,
        extremes_on_update=True,
    ),
    Variable(
        "current_speed",
        "Speed of the current",
        "m/s",
        0,
        12,
        "sea_water_speed",
        aliases="hcsp, cspd, curspd, cur speed, curr speed, current velocity, current magnitude, "
        "water speed, flow speed, flow velocity, lcsaap01, stroomsnelheid",
        level_from="current_level",
        label="Current speed",
        checks=Checks(flat_hours=48, step=1.2, tidal=True),
        digits=2,
        class_width=0.1,
        directions=("current_towards",),
        extremes_on_update=True,
    ),
    Variable(
        "current_towards",
        "Direction that the current flows towards",
        "degree",
        0,
        360,
        "sea_water_velocity_to_direction",
        aliases="hcdt, cdir, curdir, cur direction, curr direction, current direction, current "
        "set, current from, current to, current heading, "
        " flow direction, water direction, sea water to direction, "
        "direction of sea water velocity, lcdaap01, stroomrichting",
        level_from="current_level",
        label="Current direction",
        checks=Checks(flat_hours=72),
        digits=0,
        class_width=30,
        circular=True,
    ),
)
