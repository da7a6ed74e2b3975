"""What is peculiar to each provider, whose layout is told by the names in a file."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from archive.constants import FAIL, GOOD, NOT_EVALUATED, SUSPECT
from archive.model.variables import VARIABLES
from archive.readers.columns import datums, kinds

QARTOD = {code: code for code in (GOOD, NOT_EVALUATED, SUSPECT, FAIL)}


@dataclass(frozen=True, eq=False)
class Provider:
    """Names are written as `labels.key` gives them: lower case, letters and digits only."""

    name: str
    signatures: tuple[str, ...] = ()  # sets of names, any one of which tells the layout
    names: dict[str, str] = field(default_factory=dict)  # theirs: ours, or "" for none of ours
    names_with_unit: dict[str, str] = field(default_factory=dict)  # where only the unit differs
    stand_ins: dict[str, str] = field(default_factory=dict)  # serve where the usual one is empty
    flags: dict[str, dict[int, int]] = field(default_factory=dict)  # variable: code: QARTOD
    wave_flags: dict[int, int] | None = None  # for the other variables of the wave sensor
    all_flags: dict[int, int] | None = None  # for any other variable
    utc: bool = False
    date_order: str | None = None
    towards: bool = False  # what wave directions are, unless they say
    currents_towards: bool = False  # its layout settles that; and "speed" is a current's
    units: dict[str, str] = field(default_factory=dict)  # of ours, where a file states none
    datum: str | None = None  # of its water levels, unless a file says
    # Where a name comes again and again: the words that tell what each one is of.
    repeats: tuple[str, ...] = ()
    magnetic: bool = False  # the north of wave directions
    west_positive: bool = False
    wind_height: float | None = None
    ragged: bool = False  # the last column comes and goes
    bin_width: int = 0  # the fields of a bin, where rows leave out their empty bins
    unnamed_last: str | None = None  # a column that the header leaves out
    zone_hint: str | None = None  # for files that name no zone
    direction_doubt: str | None = None  # a notice, unless the user gives their sense
    open_units: tuple[str, ...] = ()  # quantities that it serves in several units, and unlabelled
    notice: str | None = None

    @property
    def has_flags(self) -> bool:
        return bool(self.flags or self.wave_flags or self.all_flags)

    def flag_scheme(self, name: str) -> dict[int, int] | None:
        of_waves = self.wave_flags if kinds.is_wave(name) and name != "peak_frequency" else None
        return self.flags.get(name) or of_waves or (self.all_flags if name in VARIABLES else None)


_MEDS_FLAGS = {0: NOT_EVALUATED, 1: GOOD, 3: SUSPECT, 4: FAIL, 5: GOOD, 6: SUSPECT, 7: SUSPECT}
# 1 to 4 fail the height, peak period, direction and spread, each with those that follow it.
# 5 is a jump in the peak period, 6 reprocessed, 7 off position and 8 a failed temperature.
_CCO_FLAGS = dict.fromkeys((0, 2, 3, 4, 5, 6, 8), GOOD) | {1: FAIL, 7: SUSPECT}
# 3 is bad but potentially correctable, and not to be used as it is.
_COPERNICUS_FLAGS = {0: NOT_EVALUATED, 1: GOOD, 2: GOOD, 3: FAIL, 4: FAIL, 5: GOOD, 8: SUSPECT}
_NDBC_PRESSURE = dict.fromkeys(("pres", "bar", "baro"), "air_pressure")

GENERIC = Provider("")
DATAWELL = Provider("datawell", names={"tsea": "sea_temperature"}, utc=True, magnetic=True)
NDBC = Provider(
    "ndbc",
    ("wvht dpd", "wvht apd", "wvht mwd", "wvht yy", "dominantwpd", "spectralwavedensity"),
    {
        **{"mwd": "peak_dir", "meanwavedir": "peak_dir", "principalwavedir": "alpha2"},
        **{"waveheight": "hm0", "swh": "hm0_swell", "tide": "water_level"},
        **_NDBC_PRESSURE,
    },
    utc=True,
    units={"water_level": "ft"},
    datum="MLLW",
    ragged=True,
)
NDBC_CURRENTS = Provider(
    "ndbc",
    ("dep01 dir01 spd01", "yy mm dd hh bin depth dir speed"),
    utc=True,
    currents_towards=True,
    units={"current_speed": "cm/s"},
    ragged=True,
    bin_width=3,
)
UHSLC = Provider("uhslc", ("uhslcid sealevel",), utc=True, datum=datums.STATION_ZERO)
WIS = Provider(
    "wis",
    ("wavetppeak wavetm1", "hmo tpd wavd"),
    {
        **{"wavehs": "hm0", "wavetp": "tp", "wavetm": "te", "tm": "te", "wavd": "mean_dir"},
        **{
            "sprd": "mean_spread",
            "wavespread": "mean_spread",
        },  # over all frequencies, not at the peak
    },
    utc=True,
    wind_height=10,
)
SPOTTER = Provider(
    "spotter",
    (
        *("epochtime significantwaveheight", "meanspreading peakspreading"),
        *("meanperiod peakdirectionalspread", "year x y z"),
    ),
    {
        **{"significantwaveheight": "hm0", "meanperiod": "tm01"},
        **{"surfacetemperature": "sea_temperature"},
        **{"x": "east", "y": "north", "z": "elevation"},
    },
    utc=True,
)
SPOTTER_CARD = Provider(
    "spotter",
    ("outx outy outz",),
    {"outx": "east", "outy": "north", "outz": "elevation"},
    utc=True,
    unnamed_last="status",
    notice="The Spotter's filter on board distorts the shapes of single waves.",
)

_PROVIDERS = (
    NDBC,
    NDBC_CURRENTS,
    UHSLC,
    WIS,
    SPOTTER,
    SPOTTER_CARD,
    Provider(
        "cdip",
        ("wavehs waveta", "mo dy hs dp ta"),
        {"wavehs": "hm0", "hs": "hm0", "ta": "tm01", "waveta": "tm01", "pres": "air_pressure"},
        {"tempairc": "air_temperature", "tempsfcc": "sea_temperature"},
        utc=True,
    ),
    Provider(
        "meds",
        ("stnid vcar", "qflag vcar", "stnid qflag vwh"),
        stand_ins={"vwh": "hm0", "vtp": "tp"},  # the buoy's own, and all there is since April 2020
        flags={"hm0": _MEDS_FLAGS, "tp": _MEDS_FLAGS},
        utc=True,
        date_order="mdy",
        west_positive=True,
    ),
    Provider(
        "cco",
        ("flag hs tz dirp spread",),
        wave_flags=_CCO_FLAGS,
        flags={
            "tp": _CCO_FLAGS | {2: FAIL, 5: SUSPECT},
            "peak_dir": _CCO_FLAGS | {2: FAIL, 3: FAIL},
            "spread": _CCO_FLAGS | {2: FAIL, 3: FAIL, 4: FAIL},
            "sea_temperature": _CCO_FLAGS | {1: GOOD, 8: FAIL},
        },
        magnetic=True,
    ),
    Provider(
        "candhis",
        ("dateheure h13d", "dateheure h13", "dateheure hm0"),
        {"etalpic": "spread"},
        utc=True,
        date_order="dmy",
    ),
    Provider(
        "queensland",
        ("datetime hs hmax tz tp sst", "sitenumber hsig sst"),
        {"dirtptrue": "peak_dir", "direction": "peak_dir"},
        zone_hint="Queensland writes local time: give --timezone Australia/Brisbane.",
    ),
    Provider(
        "mhl",
        ("hsig tp1",),
        {"tp1": "tp", "wdir": "peak_dir", "wdirbuoy": "peak_dir"},
        zone_hint="Manly Hydraulics Laboratory writes standard time: give --timezone +10:00.",
    ),
    Provider(
        "puertos",
        ("alturasignifdeloleaje",),
        {"alturasignifdeloleaje": "hm0", "periodomedio": "tm02"},
    ),
    Provider(
        "nora10",
        ("year hs tp dirp dirm",),
        {"hs": "hm0", "tm": "tm02"},
        utc=True,
        repeats=("wind sea", "swell"),
    ),
    Provider("dfo", ("obsdate slev",), west_positive=True),
    Provider(
        "co-ops",
        ("date time verified", "date time preliminary"),
        {"verified": "water_level"},
        stand_ins={"preliminary": "water_level"},
    ),
    # The answers of its API, as CSV and as JSON, in the units that were asked for.
    Provider(
        "co-ops",
        ("datetime waterlevel sigma", "t v s f"),
        {"v": "water_level"},
        open_units=("water_level",),
    ),
    Provider(
        "co-ops",
        ("datetime speed direction bin", "t s d b"),
        dict.fromkeys(("s", "speed"), "current_speed")
        | dict.fromkeys(("d", "direction"), "current_towards"),
        open_units=("current_speed",),
    ),
    # Open-Meteo as CSV. Its plain periods of wind sea and swell are means.
    Provider(
        "",
        ("waveheight swellwaveheight", "waveheight windwaveheight", "oceancurrentvelocity"),
        {"swellwaveperiod": "", "windwaveperiod": "", "oceancurrentdirection": "current_towards"},
    ),
    Provider(
        "nora3",
        ("hs thq", "hs pdir ff"),
        {"hs": "hm0", "tmp": "te"},
        utc=True,
        towards=True,
        wind_height=10,
    ),
    Provider(
        "era5",
        ("swh mwp", "swh pp1d", "swh mp2", "swh validtime", "d2fd"),
        {"swh": "hm0", "mwp": "te", "mwd": "mean_dir", "tp": ""},  # tp is the precipitation
        utc=True,
    ),
    Provider(
        "copernicus",
        (
            "vhm0",
            "vavh",
            "vghs",
            "vtdh",
            "wspdqc timeqc deph",
            "drytqc timeqc deph",
            "slevqc timeqc",
            "hcspqc timeqc",
            "ewctqc timeqc",
        ),
        {"vghs": "hm0"},
        all_flags=_COPERNICUS_FLAGS,
        utc=True,
    ),
    Provider("pacioos", ("thgt",), {"thgt": "hm0", "tper": "tp", "tdir": "peak_dir"}, utc=True),
    Provider("aodn", ("wssh", "whth"), utc=True),
    # Cefas WaveNet: without a name, it is a plain table in all else.
    Provider(
        "",
        ("dominantwavedirection dominantwaveperiod averagewaveperiod",),
        {"temperature": "sea_temperature", "wavespread": "spread"},
    ),
    # The hindcast of the US Water Power Technologies Office, as MHKiT saves it.
    Provider(
        "",
        tuple(
            f"timeindex {name}{place}"
            for name in ("significantwaveheight", "meanwavedirection", "energyperiod")
            for place in ("", "0")
        ),
        direction_doubt="It looks like the US WPTO hindcast, whose directions may be Cartesian and"
        ' "towards", 270° minus ours. They were read as "from", clockwise from north. Check them'
        " against a buoy, and if so give --unit {name}=cartesian-towards.",
    ),
    # NDBC's products without WVHT stay plain tables, so that they withdraw no realtime waves.
    Provider("", ("yy mm dd hh wspd gst", "yyyy mm dd hh wspd gst"), _NDBC_PRESSURE, utc=True),
)


def recognise(keys: Iterable[str]) -> Provider:
    present = set(keys)
    for provider in _PROVIDERS:
        if any(present.issuperset(names.split()) for names in provider.signatures):
            return provider
    return GENERIC
