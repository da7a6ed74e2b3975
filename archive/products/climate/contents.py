"""Which table holds which rows: Hm0's go where they were released, the others' into arrays."""

from collections.abc import Iterable, Iterator

from archive.model.variables import HM0, SeriesKey, described
from archive.products.climate import columns, wave_columns
from archive.products.climate.columns import Table, as_columns, stacked
from archive.products.climate.record import POWER, Record
from archive.store.runs import Parameters

_TM02 = SeriesKey("tm02")


def climate_tables(record: Record, parameters: Parameters) -> dict[str, Table]:
    """Every table by name."""
    commonest = {record.commonest(key.variable) for key in record.series}
    main, others = [], []
    for row in columns.statistics(record):
        name, level = row["variable"], row["level"]
        if (name, level) in commonest and described(name).statistics:
            main.append(row | {"wind_height": level if name.startswith("wind") else None})
        else:
            others.append(row | {"is_commonest": (name, level) in commonest})
    waves = [HM0] if HM0 in record.series else []
    observed = [key for key in record.series if key not in (HM0, POWER)]
    measured = [key for key in observed if key in record.tallied]
    released = [key for key in (HM0, _TM02) if key in record.series]
    return {
        "climate_statistics": as_columns(main),
        "_other_statistics": as_columns(others),
        "coverage": stacked(part for key in waves for part in columns.coverage(record, key)),
        "_other_coverage": _arrays((key, columns.coverage(record, key)) for key in observed),
        "exceedance": stacked(
            _renamed(part, value="hm0")
            for key in waves
            for part in columns.exceedances(record, key)
        ),
        "_other_exceedance": _arrays((key, columns.exceedances(record, key)) for key in measured),
        "occurrence": stacked(
            _renamed(part, y_level="wind_height") | {"x": key.variable}
            for key in released
            for part in columns.occurrences(record, key, parameters)
        ),
        "_other_occurrence": _arrays(
            (key, columns.occurrences(record, key, parameters))
            for key in measured
            if key not in released
        ),
        "weibull_fits": stacked(wave_columns.weibull_fits(record) if waves else ()),
        "trends": as_columns(wave_columns.trends(main)),
        "weather_windows": as_columns(wave_columns.windows(record, parameters) if waves else ()),
    }


def _arrays(series: Iterable[tuple[SeriesKey, Iterator[Table]]]) -> Table:
    """A row for each part, whose columns become arrays."""
    return as_columns(key._asdict() | part for key, parts in series for part in parts)


def _renamed(part: Table, **names: str) -> Table:
    return {names.get(name, name): column for name, column in part.items()}
