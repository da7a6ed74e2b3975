"""The real wave records that quality control is measured on, read without a database."""

from functools import cache

import numpy as np
import pandas as pd

from archive.climate.quality.checks import EVIDENCE, assess, out_of_range
from archive.model.variables import VARIABLES
from archive.readers import registry
from archive.readers.files import find_files
from archive.readers.options import ReadOptions
from archive.waves.spectral import spectral_parameters

LONG = {
    "46035": ["ndbc/46035"],
    "46026": ["ndbc/46026"],
    "46022": ["ndbc/46022"],
    "42040": ["ndbc/42040"],
    "44007": ["benchmark/A.txt", "benchmark/Ar.txt"],
    "NORA10": ["tables/NORA10.txt.gz"],
}
SHORT = {
    "46042": ["ndbc/spectra/46042w1996.txt.gz"],
    "44013": ["ndbc/realtime/44013.txt"],
    "46097": ["ndbc/monthly"],
    "44131": ["tables/C44131.CSV"],
    "Cap Ferret": ["tables/CANDHIS_03302_01-01-2014_31-03-2014.csv"],
    "Rustington": ["tables/CCO_Rst_waves2016.txt"],
    "CDIP 158": ["tables/CDIP_158_201702.txt"],
    "Poole Bay": ["tables/Wavenet_poole-bay-site_2016-17.txt"],
    "Brisbane": ["tables/brisbane-mk4_2024-01-01t00_00-2024-03-31t23_30_waveverifieddata.csv"],
    "Townsville": ["tables/townsville_2017-01-01t00_00-2017-12-31t23_30.csv"],
    "Draugen": ["netcdf/AR_TS_MO_Draugen_202307.nc"],
    "NORAC": ["tables/NORAC_test.csv"],
    "NORA3": ["netcdf/NORA3_SULA.nc"],
    "SIMAR": ["tables/17255_27460_3077038_WAVE_20230615114433_20240622114433.csv"],
}
UNEVEN = {"model near 46022": ["hindcast/model_near_46022.csv.gz"]}
RECORDS = LONG | SHORT | UNEVEN

COLUMNS = ["hm0", "tp", "tm01", "tm02", "wind_speed", "flag", "file"]


@cache
def record(data, name):
    return read(*(data / path for path in RECORDS[name]))


def read(*paths):
    """The rows that have a height, by time. Where a time repeats, the later file counts."""
    tables = [_table(file).assign(file=n) for n, file in enumerate(find_files(paths))]
    rows = pd.concat(tables).reindex(columns=COLUMNS).dropna(subset="hm0")
    return rows[~rows.index.duplicated(keep="last")].sort_index()


def _table(file):
    content = registry.read(file, ReadOptions())
    if (rows := content.sea_states) is not None:
        return pd.DataFrame(rows.values, rows.time).assign(flag=rows.flags.get("hm0", np.nan))
    [spectra] = content.spectra
    values = spectral_parameters(spectra.frequency, spectra.bandwidth, spectra.parts["density"])
    return pd.DataFrame({name: values[name] for name in COLUMNS[:4]}, spectra.time)


def judged(rows):
    """With the `quality` and `reason` of each height."""
    evidence = {name: rows[name].to_numpy() for name in EVIDENCE}
    for name, values in evidence.items():
        evidence[name] = np.where(
            out_of_range(VARIABLES[name], values) & (values != 0), np.nan, values
        )
    time, failed = rows.index.to_numpy("M8[us]"), rows.flag.to_numpy() == 4
    quality, reason = assess(VARIABLES["hm0"], time, rows.hm0.to_numpy(), failed, evidence)
    return rows.assign(quality=np.where(failed, 4, quality), reason=reason)
