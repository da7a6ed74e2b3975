"""The `flag` command for a selected span, and what it would cover. The service runs nothing."""

import shlex
from datetime import datetime

import numpy as np

from archive.errors import UsageError
from archive.jobs.flag import VERDICTS
from archive.layout.wording import with_unit
from archive.model.variables import HM0, VARIABLES
from archive.products.arguments import series_options
from archive.store.flags import ICE
from archive.store.queries.results import Results
from archive.store.queries.spans import judged_in_parts
from archive.text import counted, show_time


def flag_command(
    results: Results, start: datetime, end: datetime, verdict: str, reason: str
) -> dict[str, str]:
    if verdict not in VERDICTS:
        raise UsageError(f'"{verdict}" is no quality flag. Choose from {", ".join(VERDICTS)}.')
    if verdict == ICE and results.series != HM0:
        raise UsageError("Ice stops waves: select the span in the plot of Hm0.")
    first, last = (show_time(time).replace(" ", "T") for time in (start, end))
    options = [*series_options(results), "--from", first, "--to", last, "--as", verdict]
    options += ["--reason", reason] * bool(reason)
    code = results.source.station
    words = [*options, "--", code] if code.startswith("-") else [code, *options]
    covers = _covered(results, start, end)
    return {"command": shlex.join(["metocean", "flag", *words]), "covers": covers}


def _covered(results: Results, start: datetime, end: datetime) -> str:
    series, count, low, high = results.series, 0, np.inf, -np.inf
    for part in judged_in_parts(results, start, end):
        count += len(part.time)
        low, high = min(low, part.value.min()), max(high, part.value.max())
    text = f"It covers {counted(count, 'value')} of {series}"
    if count:
        text += ": " + " to ".join(
            dict.fromkeys(with_unit(v, series.variable) for v in (low, high))
        )
    if series == HM0:
        return f"{text}. The wave periods and directions go with them."
    if series.level is None and VARIABLES[series.variable].level_from:
        return f"{text}. Having no level, it applies to every level."
    return f"{text}."
