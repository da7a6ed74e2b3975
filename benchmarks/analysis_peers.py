"""WAFO's and MHKiT's time for a spectrum, its parameters and the zero-crossing waves of a record.

Prints, for each, the ms a record and its mean Hm0 and Hmax on the records that analysis.py saved.
"""

import json
import sys
import time
import warnings
from functools import partial

import numpy as np
import pandas as pd
from mhkit import utils
from mhkit.wave import resource
from wafo_peer import analyse as wafo


def mhkit(heave, rate):
    seconds, heave = np.arange(len(heave)) / rate, heave - heave.mean()
    spectrum = resource.elevation_spectrum(pd.Series(heave, seconds, name="heave"), rate, 256)
    hm0 = resource.significant_wave_height(spectrum)
    resource.peak_period(spectrum)
    resource.average_zero_crossing_period(spectrum)
    crossings = utils.upcrossing(seconds, heave)
    utils.periods(seconds, heave, crossings)
    return np.ravel(hm0)[0], utils.heights(seconds, heave, crossings).max()


def measure(analyse, records, rate):
    analyse(records[0], rate)
    began = time.process_time()
    results = [analyse(heave, rate) for heave in records]
    return [1000 * (time.process_time() - began) / len(records), *np.mean(results, axis=0)]


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    records, rate = list(np.load(sys.argv[1]).values()), float(sys.argv[2])
    peers = {"WAFO (covariance)": wafo, "WAFO (Welch)": partial(wafo, method="psd"), "MHKiT": mhkit}
    print(json.dumps({name: measure(peer, records, rate) for name, peer in peers.items()}))
