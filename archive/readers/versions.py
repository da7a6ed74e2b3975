"""Changes to the code that several readers share. Each raises the version of all that use it.

A file is read again when the version of its format has risen.
"""

from enum import Enum, auto

from archive.model.variables import VARIABLES


class SharedCode(Enum):
    TABLES = auto()  # io/, time/, and the layout, rows and times of table/
    SEA_STATES = auto()  # values/ and table/series.py, for sea states
    SPECTRA = auto()  # values/bands.py and table/spectra.py
    RAW_RECORDS = auto()  # table/raw.py and table/sampling.py
    CATALOGUE = auto()  # the aliases of the variables, and how columns/ matches them


# Add one whenever the same bytes and options would give other rows. Never subtract.
_CHANGES = {
    SharedCode.TABLES: 1,
    SharedCode.SEA_STATES: 2,
    SharedCode.SPECTRA: 1,
    SharedCode.RAW_RECORDS: 1,
    SharedCode.CATALOGUE: 2,
}
# Each further entry counts as a change by itself. Removing one takes two in `_CHANGES`.
_FIRST_CATALOGUE_SIZE = 17


def changes(code: SharedCode) -> int:
    added = len(VARIABLES) - _FIRST_CATALOGUE_SIZE if code is SharedCode.CATALOGUE else 0
    return _CHANGES[code] + added
