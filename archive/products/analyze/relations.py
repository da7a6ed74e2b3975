"""The public relations of analysis."""

from archive.constants import FAIL, GRAVITY
from archive.model.quantities import COEFFICIENTS
from archive.store.schema import analysis
from archive.store.schema import analysis_columns as columns
from archive.store.schema.area import METADATA, RUN_COMMENT, Area
from archive.store.schema.measurements import DIRECTION, SPECTRUM
from archive.store.schema.stations import KEYED_BY_SOURCE

AREA = Area(analysis.AREA.order + 1, "analysis_views")

_TIME = {"time": "The segment's start, or the spectrum's time."}
_QUALITY = {"quality": "1 good, 2 not evaluated, 3 suspect, 4 fail. Statistics leave out 4."}
_FILE = {"file_id": "The file that gave most of it."}
_RUN = {"run_id": RUN_COMMENT}
_POOLED = {"segment_time": "The segment's start; NULL for all that did not fail, pooled."}

_ANALYSES = "_judged_analyses a JOIN _sources s USING (source_id)"
_SERIES = "JOIN _segment_series g ON g.day_id = a.day_id AND g.time = a.time"
_USABLE_SEGMENT = f"a.kind = 'raw' AND a.quality < {FAIL} AND a.hm0 > 0 AND a.waves > 0"


def _from(alias: str, meanings: dict[str, str]) -> dict[str, tuple[str, str]]:
    return {name: (f"{alias}.{name}", meaning) for name, meaning in meanings.items()}


def _mean(column: str) -> str:
    """A sum of decimals is exact, so the order of the rows cannot move its last digit."""
    return f"avg({column}::numeric)::double precision"


def _no_raw_spectrum_at(alias: str) -> str:
    return f"""NOT EXISTS (
        SELECT FROM _analysed_sea_states o
        WHERE o.source_id = {alias}.source_id AND o.time = {alias}.time AND o.kind = 'raw')"""


_HAS_SPECTRUM = f"a.hm0 IS NOT NULL AND (a.kind = 'raw' OR {_no_raw_spectrum_at('a')})"

AREA.view(
    "spectra",
    "A frequency spectrum, ingested or made from a segment of raw records.",
    KEYED_BY_SOURCE | _from("p", _TIME | SPECTRUM | columns.CONFIDENCE | _QUALITY | _FILE),
    f"""
    FROM (
        SELECT a.source_id, a.time, a.file_id, a.quality, a.dof, a.lower_factor, a.upper_factor,
            ARRAY(SELECT (g.first_band + i - 1) * g.resolution
                  FROM generate_series(1, cardinality(g.density)) AS i) AS frequency,
            array_fill(g.resolution, ARRAY[cardinality(g.density)]) AS bandwidth,
            {", ".join(f"g.{name}::double precision[]" for name in ("density", *COEFFICIENTS))}
        FROM _judged_analyses a {_SERIES}
        WHERE a.kind = 'raw' AND a.hm0 IS NOT NULL
        UNION ALL
        SELECT i.source_id, i.time, i.file_id, coalesce(x.quality, nullif(i.flag, 0::smallint)),
            NULL, NULL, NULL, {", ".join(f"i.{name}" for name in SPECTRUM)}
        FROM _merged_spectra i LEFT JOIN _sea_states x USING (source_id, time)
        WHERE {_no_raw_spectrum_at("i")}
    ) AS p JOIN _sources s USING (source_id)
    """,
)

_OF_BAND = "(b.band - 1) * cardinality(d.direction) + 1 : b.band * cardinality(d.direction)"
AREA.view(
    "directional_spectra",
    "A frequency band of a spectrum that its file gave by frequency and direction.",
    KEYED_BY_SOURCE
    | {
        "time": ("i.time", "The spectrum's time."),
        "frequency": ("b.frequency", "The centre of the band, in Hz."),
        "bandwidth": ("b.bandwidth", "Its width, in Hz."),
        "direction": ("d.direction", f"{DIRECTION} The sectors are equal, and fill the circle."),
        "density": (
            f"ARRAY(SELECT b.density * share FROM unnest(d.distribution[{_OF_BAND}]) AS share)",
            "Variance density in each sector, in m²/Hz per degree.",
        ),
        "quality": ("coalesce(x.quality, nullif(i.flag, 0::smallint))", _QUALITY["quality"]),
        "file_id": ("d.file_id", "The file that gave it by direction."),
    },
    f"""
    FROM _merged_spectra i JOIN _sources s USING (source_id)
    JOIN _file_spectra d ON d.file_id = i.distribution_file_id AND d.part = i.distribution_part
    LEFT JOIN _sea_states x ON x.source_id = i.source_id AND x.time = i.time
    CROSS JOIN unnest(i.frequency, i.bandwidth, i.density)
        WITH ORDINALITY AS b (frequency, bandwidth, density, band)
    WHERE {_no_raw_spectrum_at("i")}
    """,
)

AREA.view(
    "spectral_parameters",
    "The parameters of a spectrum, ingested or made from a segment of raw records.",
    KEYED_BY_SOURCE | _from("a", _TIME | columns.SPECTRAL | _QUALITY | _RUN),
    f"FROM {_ANALYSES} WHERE {_HAS_SPECTRUM}",
)

AREA.view(
    "segments",
    "A segment of raw records, good or not, with its quality and the statistics of its waves.",
    KEYED_BY_SOURCE
    | _from("a", {"time": "Its start."} | _QUALITY)
    | _from("a", {"reason": "Why it has that quality, if it is not simply good."})
    | _from("a", {"hm0": columns.SPECTRAL["hm0"]} | columns.SEGMENT)
    | {"h13_over_hm0": ("a.h13 / nullif(a.hm0, 0)", "H1/3 over Hm0: 1.001 by Rayleigh.")}
    | _from("a", _FILE | _RUN),
    f"FROM {_ANALYSES} WHERE a.kind = 'raw'",
)

_HEIGHT, _PERIOD = (f"w.{name} / 1e6::double precision" for name in ("height", "period"))
AREA.view(
    "waves",
    "A zero-crossing wave of a segment that did not fail.",
    KEYED_BY_SOURCE
    | {
        "segment_time": ("a.time", "The start of its segment."),
        "time": ("a.time + w.start * interval '1 ms'", "The crossing that it starts at."),
        "height": (_HEIGHT, "Its highest sample less its lowest, in m."),
        "period": (_PERIOD, "The time to the next crossing, in s."),
        "crest": ("w.crest / 1e6::double precision", "Its highest sample, in m above the mean."),
        "trough": (
            "(w.crest - w.height) / 1e6::double precision",
            "Its lowest sample, in m above the mean: negative.",
        ),
        "steepness": (
            f"2 * pi() * {_HEIGHT} / ({GRAVITY} * ({_PERIOD}) ^ 2)",
            "Height over deep-water length, 2πH/(gT²).",
        ),
        "hm0": ("a.hm0", "The significant wave height of its segment, in m."),
    },
    f"""
    FROM {_ANALYSES} {_SERIES}
    CROSS JOIN unnest(g.starts, g.periods, g.heights, g.crests) AS w (start, period, height, crest)
    WHERE a.kind = 'raw' AND a.quality < {FAIL}
    """,
)

AREA.view(
    "energy_cutoffs",
    "A spectrum, and a segment's waves, with only the lowest frequencies kept (Cavanié, Arhan and "
    "Ezraty, 1976).",
    KEYED_BY_SOURCE
    | _from("a", _TIME)
    | _from("c", {"share": "The share of the energy that is kept: 1, 0.95, 0.9 or 0.8."})
    | _from("c", columns.AT_CUTOFFS)
    | {"waves": ("c.waves::integer", columns.AT_CUTOFFS["waves"])}
    | _from("a", _QUALITY),
    f"""
    FROM {_ANALYSES}
    CROSS JOIN unnest(
        ARRAY[1, 0.95, 0.9, 0.8]::double precision[],
        {", ".join(f"a.cutoff_{name}" for name in columns.AT_CUTOFFS)}
    ) AS c (share, {", ".join(columns.AT_CUTOFFS)})
    WHERE {_HAS_SPECTRUM}
    """,
)

_PAIRS = f"""
    FROM _judged_analyses a CROSS JOIN LATERAL (VALUES
        {", ".join(f"('{q}', '{law}', a.{q}, a.{q}_{law})" for q, law in columns.PREDICTED)}
    ) AS q (quantity, law, observed, predicted)
    WHERE {_USABLE_SEGMENT} AND q.observed IS NOT NULL"""
AREA.view(
    "wave_theory",
    "A statistic of single waves, beside what a law predicts from the spectrum.",
    KEYED_BY_SOURCE
    | _from(
        "t",
        _POOLED
        | {
            "quantity": "h13, hmax, crest_max, mean_steepness or rms_steepness, as in `segments`.",
            "law": "rayleigh, scaled_rayleigh or forristall; for steepness, spectral.",
            "segments": "The number of segments that the row is the mean of.",
            "hm0": columns.SPECTRAL["hm0"],
            "observed": "As measured, in m for a height or crest.",
            "predicted": "The law's mean for the same Hm0 and number of waves.",
        },
    ),
    f"""
    FROM (
        SELECT a.source_id, a.time AS segment_time, q.quantity, q.law, 1::bigint AS segments,
            a.hm0, q.observed, q.predicted {_PAIRS}
        UNION ALL
        SELECT a.source_id, NULL, q.quantity, q.law, count(*),
            {", ".join(map(_mean, ("a.hm0", "q.observed", "q.predicted")))} {_PAIRS}
        GROUP BY a.source_id, q.quantity, q.law
    ) AS t JOIN _sources s USING (source_id)
    """,
)

_CLASS = "c.variable, c.law, c.x_low, c.x_high, c.y_low, c.y_high"
AREA.view(
    "wave_distributions",
    "A class [low, high) of single waves, with its observed share beside that of a law.",
    KEYED_BY_SOURCE
    | _from("d", _POOLED)
    | {
        c.name: (f"d.{c.name}", str(c.comment))
        for c in METADATA.tables["_wave_classes"].c
        if c.name not in ("source_id", "place", "run_id")
    },
    f"""
    FROM (
        SELECT c.source_id, NULL::timestamptz AS segment_time, {_CLASS},
            c.waves, c.observed, c.expected
        FROM _wave_classes c
        UNION ALL
        SELECT a.source_id, a.time, {_CLASS},
            g.observed[c.place], g.observed[c.place]::double precision / a.waves,
            g.expected[c.place]
        FROM _judged_analyses a {_SERIES} JOIN _wave_classes c USING (source_id)
        WHERE {_USABLE_SEGMENT}
    ) AS d JOIN _sources s USING (source_id)
    """,
)
