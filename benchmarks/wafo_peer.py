"""The script that an engineer would write for Datawell files: `python wafo_peer.py FOLDER`."""

import sys
import warnings
from pathlib import Path

import numpy as np


def analyse(heave, rate, method="cov"):
    """Hm0 from a spectrum, and the highest zero-crossing wave."""
    from wafo.objects import TimeSeries

    series = TimeSeries(heave - heave.mean(), np.arange(len(heave)) / rate)
    spectrum = series.tospecdata(L=256, method=method)
    moments, _ = spectrum.moment(nr=2)  # far quicker than its `characteristic`
    return 4 * np.sqrt(moments[0]), series.wave_parameters()["Hu"].max()


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    paths = sorted(Path(sys.argv[1]).iterdir())
    heaves = (np.loadtxt(path, delimiter=",", usecols=1) / 100 for path in paths)
    print(np.mean([analyse(heave, 1.28) for heave in heaves], axis=0))
