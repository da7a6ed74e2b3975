"""Whether a variable's directions are from magnetic north, by the attributes that providers use."""

from archive.readers.columns import conventions
from archive.readers.netcdf.reading import Reading
from archive.readers.netcdf.variable import Variable

_DATUMS = ("reference_datum", "direction_reference", "reference", "north")
_CORRECTED = ("compass_correction_applied", "magnetic_correction_applied")


def is_magnetic(reading: Reading, variable: Variable) -> bool | None:
    """None if the file does not say. Attributes that are meant for it come before prose."""
    about = variable.attributes
    if variable.title.upper().endswith("_MAG") or "magnetic_correction_to_be_applied" in about:
        return True  # IMOS; OceanSITES
    if about.number(*_CORRECTED):
        return False
    texts = [about.text(name) for name in (*_DATUMS, "units", "long_name", "comment")]
    texts.append(reading.dataset.attributes.text("direction_reference"))
    return next((said for said in map(conventions.is_magnetic, texts) if said is not None), None)
