"""The parameters of the whole sea."""

from archive.model.catalogue.entry import Variable

WAVE_DIRECTIONS = ("mean_dir", "peak_dir")

_WAVE = "sea_surface_wave_"
_MEAN_PERIOD = _WAVE + "mean_period_from_variance_spectral_density_"
_AT_PEAK = "_at_variance_spectral_density_maximum"

WAVES = (
    Variable(
        "hm0",
        "Significant wave height",
        "m",
        0,
        25,
        _WAVE + "significant_height",
        aliases="hmo, vhm0, wssh, vcar, wvht, significant height hm0, significant height"
        " spectral analysis, significant height from spectral analysis",
        vague_aliases="hs, hsig, hsign, swh, htsgw, htsgwsfc, sig wh, significant "
        "height, sea surface wave significant height, significant height "
        "of combined wind waves and swell, significant height of wind and "
        "swell waves, wave height",
        label="Hm0",
        digits=2,
        class_width=0.5,
        directions=WAVE_DIRECTIONS,
        extremes_on_update=True,
    ),
    Variable(
        "tp",
        "Peak period",
        "s",
        0.5,
        40,
        _WAVE + "period" + _AT_PEAK,
        aliases="pp1d, vtpk, wppe, dpd, tpeak, tps, rtpeak, rtp, pwp, perpw, tp smooth, "
        "peak period, peakperiode, piekperiode, peak wpd, period at spectral peak, "
        "peak period tp, tp peak, period at peak, modal period, perpwsfc",
        label="Tp",
        fails_with="hm0",
    ),
    Variable(
        "tm01",
        "Mean period m0/m1",
        "s",
        0.5,
        30,
        _MEAN_PERIOD + "first_frequency_moment",
        aliases="tm1, t01, mp1, vtm01, wpfm, mean period tm01, m1 period, mean period "
        "first moment, mean period based on first moment, mean absolute period",
        label="Tm01",
        statistics=False,
        fails_with="hm0",
    ),
    Variable(
        "tm02",
        "Mean zero-crossing period √(m0/m2)",
        "s",
        0.5,
        30,
        _MEAN_PERIOD + "second_frequency_moment",
        aliases="tm2, t02, mp2, vtm02, wpsm, tz, tzero, vtza, wpmh, apd, mean period "
        "tm02, m2 period, zero crossing period, mean zero crossing period, mean "
        "period second moment, mean period based on second moment, mean wpd, "
        "tavd, upcross period",
        vague_aliases="tm, tmean, tavg, tav, ta, mwp, mean period, wave period",
        label="Tm02",
        fails_with="hm0",
    ),
    Variable(
        "te",
        "Energy period m₋₁/m0",
        "s",
        0.5,
        35,
        _MEAN_PERIOD + "inverse_frequency_moment",
        aliases="tm10, tmm10, t0m1, vtm10, energy period, mean energy period, mean period tm10",
        label="Te",
        statistics=False,
        fails_with="hm0",
    ),
    Variable(
        "hmax",
        "Highest single wave",
        "m",
        0,
        45,
        _WAVE + "maximum_height",
        aliases="hmaxd, hmx, vzmx, vcmx, vemh, wmxh, max height, max individual height, "
        "max zero crossing height, height of the highest wave, highest wave, "
        "hauteur max",
        label="Highest wave",
        statistics=False,
        digits=2,
        fails_with="hm0",
    ),
    Variable(
        "h13",
        "Mean of the highest third of the waves",
        "m",
        0,
        25,
        aliases="h13d, vavh, vtdh, whth, h third, height highest 1/3, mean height "
        "highest 1/3, mean height of highest one third, significant height time "
        "domain, significant height from time domain analysis",
        label="H1/3",
        statistics=False,
        digits=2,
        fails_with="hm0",
    ),
    Variable(
        "mean_dir",
        "Mean direction that the waves come from",
        "degree",
        0,
        360,
        _WAVE + "from_direction",
        aliases="vmdr, sswmd, dm, dirm, mdir, thetam, theta mean, thq, mean direction, "
        "mean from direction, dmd",
        vague_aliases="mwd, wavd, wave direction, direction",
        label="Mean direction",
        digits=0,
        class_width=30,
        circular=True,
        fails_with="hm0",
    ),
    Variable(
        "peak_dir",
        "Direction that the waves at the peak come from",
        "degree",
        0,
        360,
        _WAVE + "from_direction" + _AT_PEAK,
        aliases="vped, wpdi, dp, dirp, pdir, pkdir, pwd, thetap, theta peak, dirtp, dir "
        "tp, dirpw, peak direction, principal direction, direction at peak, "
        "principal direction at peak, direction at variance spectral density "
        "maximu, dirpwsfc, dmd p",
        label="Peak direction",
        digits=0,
        class_width=30,
        circular=True,
        fails_with="hm0",
    ),
    Variable(
        "spread",
        "Directional spread at the peak",
        "degree",
        0,
        90,
        _WAVE + "directional_spread" + _AT_PEAK,
        aliases="vpsp, wpds, dpspr, sigmap, sprtp, spr tp, peak spread, peak direction "
        "spread, direction spread at peak, direction spread at variance spectral"
        " density maximum",
        vague_aliases="wave spread, direction spread",
        label="Directional spread",
        statistics=False,
        digits=0,
        class_width=5,
        fails_with="hm0",
    ),
    Variable(
        "mean_spread",
        "Directional spread of the whole sea",
        "degree",
        0,
        90,
        _WAVE + "directional_spread",
        aliases="wmds, mean direction spread",
        vague_aliases="spr, sprd, dspr",
        label="Mean directional spread",
        statistics=False,
        digits=0,
        class_width=5,
        fails_with="hm0",
    ),
)
