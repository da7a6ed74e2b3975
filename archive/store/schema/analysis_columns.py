"""The meaning of each number that analysis gives a segment or a spectrum."""

from archive.model.quantities import SEA_STATE_VARIABLES

_FROM = "in degrees clockwise from true north"

SPECTRAL = {
    "band_low": "The lower edge of the frequency band that was analysed, in Hz.",
    "band_high": "Its upper edge, in Hz. Nothing is added for higher frequencies.",
    "m_1": "The spectral moment of order −1, in m²·s.",
    "m0": "The variance, in m².",
    "m1": "The first moment over frequency, in m²/s.",
    "m2": "The second moment over frequency, in m²/s².",
    "m4": "The fourth moment over frequency, in m²/s⁴.",
    **{
        name: f"{SEA_STATE_VARIABLES[name].meaning}, in {SEA_STATE_VARIABLES[name].unit}."
        for name in ("hm0", "tp", "tm01", "tm02", "te")
    },
    "tc": "Mean period between crests √(m2/m4), in s.",
    "epsilon": "Spectral width √(1 − m2²/(m0·m4)). It depends on `band_high`.",
    "nu": "Spectral narrowness √(m0·m2/m1² − 1). It depends on `band_high`.",
    "qp": "Goda's peakedness.",
    "gamma": "Peak enhancement of the closest JONSWAP spectrum, from 1 to 10.",
    "energy": "Wave energy, in J/m².",
    "power": "Wave power, in W per m of crest.",
    "depth": "The depth used, in m: measured by pressure, else the station's. NULL is deep water.",
    "hm0_wind_sea": "Significant height of the wind sea, in m.",
    "hm0_swell": "Significant height of the swell, in m.",
    "separation_frequency": "Where wind sea begins, in Hz. NULL if all is swell.",
    "mean_dir": f"Mean direction that the waves come from, weighted by energy, {_FROM}.",
    "mean_spread": "Directional spread of the whole sea, in degrees.",
    "peak_dir": f"Direction that the waves at the peak come from, {_FROM}.",
    "spread": "Directional spread at the peak, in degrees.",
}

CONFIDENCE = {
    "dof": "Degrees of freedom of each band. NULL for an ingested spectrum.",
    "lower_factor": "Times the density, the lower end of its 95% confidence band.",
    "upper_factor": "Times the density, the upper end of its 95% confidence band.",
}

SEGMENT = {
    "duration": "The segment's length, in s.",
    "sample_rate": "Samples a second, in Hz.",
    "good_share": "The share of its samples that were measured and good, from 0 to 1.",
    "bridged": "How many missing samples were bridged by a straight line.",
    "pressure_cutoff": "For pressure, the highest frequency left in the elevation, in Hz.",
    "waves": "The number of whole zero-crossing waves.",
    "hmean": "Mean wave height, in m.",
    "hrms": "Root-mean-square wave height, in m.",
    "h13": "Mean of the highest third of the waves, in m.",
    "h110": "Mean of the highest tenth of the waves, in m.",
    "hmax": "Highest single wave, in m.",
    "thmax": "Period of the highest wave, in s.",
    "crest_max": "Highest crest above the mean level, in m.",
    "tz": "Mean zero-crossing period, in s.",
    "skewness": "Skewness of the elevation.",
    "kurtosis": "Kurtosis of the elevation: 3 if it is Gaussian.",
    "mean_steepness": "Mean of the waves' steepness.",
    "rms_steepness": "Root mean square of the waves' steepness.",
}
COUNTS = ("bridged", "waves")

_HEIGHT_LAWS = ("rayleigh", "scaled_rayleigh", "forristall")
# A column of SEGMENT, and a law that predicts it.
PREDICTED = [
    *((quantity, law) for quantity in ("h13", "hmax") for law in _HEIGHT_LAWS),
    ("crest_max", "rayleigh"),
    ("crest_max", "forristall"),
    ("mean_steepness", "spectral"),
    ("rms_steepness", "spectral"),
]

AT_CUTOFFS = {
    "frequency": "The frequency below which that share lies, in Hz.",
    "epsilon": "Spectral width ε of what is kept.",
    "nu": "Spectral narrowness ν of what is kept.",
    **{name: SEGMENT[name] for name in ("waves", "hmean", "h13", "hmax", "tz")},
}
