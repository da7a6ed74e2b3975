"""One answer, read as the NetCDF file that its columns and their attributes would make."""

from archive.model.records import Content
from archive.model.variables import VARIABLES
from archive.readers.columns import providers
from archive.readers.errors import Unreadable, quoted
from archive.readers.formats.erddap import FORMAT, levels
from archive.readers.formats.erddap.columns import as_dataset
from archive.readers.formats.erddap.metadata import Metadata
from archive.readers.netcdf import naming, reader
from archive.readers.netcdf.dataset import Dataset
from archive.readers.source import Source
from archive.readers.values import flags

_MISNAMED_OF_NDBC = {
    "dpd": ("tp", "sea_surface_swell_wave_period"),
    "apd": ("tm02", "sea_surface_swell_wave_period"),
    "mwd": ("peak_dir", "sea_surface_wave_to_direction"),
}


def read(source: Source) -> Content:
    source.text.check_size()
    metadata = Metadata(**source.options.metadata or {"dataset": ""})
    dataset = as_dataset(source.unpacked, metadata)
    notices = _mend_ndbc_names(dataset)
    _give_verdicts(dataset)
    reading = reader.begin(dataset, source.options, source.near)
    vertical = dataset.variables.get(metadata.vertical() or "")
    if vertical and vertical.name not in source.options.columns.values():
        levels.share_out(reading, vertical)
    content = reader.read_begun(reading)
    if content.raw is not None or content.spectra or content.sea_states is None:
        cause = "It holds raw samples or spectra, and no sea states, weather or water levels."
        raise Unreadable(cause, "Download it as NetCDF, and ingest that.")
    # Each data set is a provider, so that a model's never overwrites a buoy's by accident.
    content.format, content.provider = FORMAT, f"{FORMAT} {metadata.dataset}".strip()
    content.notices += notices
    return content


def _mend_ndbc_names(dataset: Dataset) -> list[str]:
    """CoastWatch's copy of NDBC's files calls their periods the swell's, and MWD "towards"."""
    notices = []
    is_ndbc = naming.provider_of(dataset) is providers.NDBC
    for name, (ours, wrong) in _MISNAMED_OF_NDBC.items() if is_ndbc else ():
        if (variable := dataset.variables.get(name)) and variable.standard_name == wrong:
            variable.attributes["standard_name"] = VARIABLES[ours].standard_name
            notices.append(
                f"{quoted(name)} was read as NDBC defines it, as {ours}, and not by its standard"
                f" name {quoted(wrong)}."
            )
    return notices


def _give_verdicts(dataset: Dataset) -> None:
    """NERACOOS's flags have one code for good, and name a fault with each of the others."""
    for variable in dataset:
        meanings = variable.attributes.text("flag_meanings").split()
        if "quality_good" in meanings:
            verdicts = (each if flags.quality_of(each) else "failed" for each in meanings)
            variable.attributes["flag_meanings"] = " ".join(verdicts)
