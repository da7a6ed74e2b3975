"""Formats that are recognised but not read, each with its name and a way to one that is."""

import re
from dataclasses import dataclass


@dataclass(frozen=True)
class UnreadFormat:
    """Told by a pattern at the start of its bytes, by its suffixes, or by both together."""

    name: str
    cure: str
    opening: bytes = b""
    suffixes: str = ""  # with blanks between
    is_text: bool = False
    # It usually lies beside files that are read, so in a folder it is passed over with a notice.
    is_companion: bool = False

    @property
    def cause(self) -> str:
        return f"It is {self.name}, which is not read."


_AS_TABLE = "Save its time series as CSV or NetCDF."
_WMO_HEADING = rb"(?:[\x01\r\n\d *]*[A-Z]{4}\d\d [A-Z]{4} \d{6}[ A-Z]*[\r\n]+)?"
_NORTEK = "Export the wave parameters as text with Nortek's software, and ingest the .wap file."

MIKE_AREA = UnreadFormat(
    "a MIKE file of a line, grid or mesh (dfs1, dfs2, dfs3 or dfsu)",
    "Extract the station's point to a dfs0 file, with MIKE Zero or mikeio.",
    b"DHI_DFS_",
)
_FORMATS = (
    MIKE_AREA,
    UnreadFormat(
        "a GRIB file",
        "Download the data as NetCDF, or convert it with grib_to_netcdf or cdo -f nc copy.",
        _WMO_HEADING + b"GRIB",
    ),
    UnreadFormat(
        "a BUFR file", "Decode it to CSV, with ecCodes or pdbufr.", _WMO_HEADING + b"BUFR"
    ),
    UnreadFormat("an HDF4 file", "Convert it to NetCDF, as with h4tonccf.", rb"\x0e\x03\x13\x01"),
    UnreadFormat("a MATLAB file", _AS_TABLE, rb"MATLAB \d\.\d MAT-file", is_companion=True),
    UnreadFormat("a MATLAB file", _AS_TABLE, suffixes=".mat", is_companion=True),
    UnreadFormat("a Parquet file", "Save it as CSV, as with pandas' to_csv.", b"PAR1"),
    UnreadFormat("an Arrow or Feather file", "Save it as CSV.", b"ARROW1|FEA1"),
    UnreadFormat("a NumPy array", _AS_TABLE, rb"\x93NUMPY", is_companion=True),
    UnreadFormat(
        "a Python pickle", _AS_TABLE, rb"\x80[\x02-\x05]", ".pkl .pickle", is_companion=True
    ),
    UnreadFormat("an R data file", _AS_TABLE, suffixes=".rds .rdata .rda", is_companion=True),
    UnreadFormat(
        "an RBR logger's file", "Export it as text with Ruskin.", b"SQLite format 3", ".rsk"
    ),
    UnreadFormat("an SQLite database", _AS_TABLE, b"SQLite format 3", is_companion=True),
    UnreadFormat(
        "an old or password-protected Excel workbook",
        "Save it as xlsx without a password, or as CSV.",
        rb"\xd0\xcf\x11\xe0",
        ".xls .xlsx .xlsm .xlsb",
    ),
    UnreadFormat(
        "a binary file of a Nortek AWAC, Aquadopp or Vector",
        _NORTEK,
        rb"\xa5\x05\x18\x00",
        is_companion=True,
    ),
    UnreadFormat(
        "a binary file of a Nortek Signature",
        "Export the waves as CSV with Nortek's software.",
        rb"\xa5[\x0a\x0c][\x15-\x30\xa0]",
        is_companion=True,
    ),
    UnreadFormat(
        "one of Nortek's wave exports without times or wave parameters",
        "Ingest the .wap file beside it.",
        suffixes=".was .wdr .wds .whr .whd",
        is_text=True,
        is_companion=True,
    ),
    UnreadFormat(
        "a binary file of a Teledyne RDI ADCP (PD0)",
        "Process it with WavesMon, and save the wave parameters as CSV.",
        rb"\x7f[\x7f\x79]..\x00",
        is_companion=True,
    ),
    UnreadFormat(
        "a Datawell buoy's binary log",
        "Convert it with Datawell's software, and ingest the .raw, .spt and .his or CSV files.",
        suffixes=".rdt .sdt .bva",
        is_companion=True,
    ),
    UnreadFormat(
        "a Campbell logger's binary table",
        "Convert it to TOA5 text with CardConvert.",
        b'"TOB[123]"',
        is_text=True,
    ),
    UnreadFormat(
        "WAVEWATCH III's unformatted spectra",
        "Write them formatted with ww3_outp, or as NetCDF with ww3_ounp.",
        rb"[^']{0,7}\x00[^']{0,7}WAVEWATCH III SPECTRA",
    ),
    UnreadFormat(
        "one of WAVEWATCH III's own binary files",
        "Write the station's point with ww3_outp or ww3_ounp.",
        rb".{0,8}WAVEWATCH III (?:GRID|POINT|MODEL|RESTART)",
        is_companion=True,
    ),
    UnreadFormat(
        "WAVEWATCH III's source terms",
        "Ingest the spectra of the same run.",
        rb"\W*WAVEWATCH III SOURCES",
        is_text=True,
        is_companion=True,
    ),
    UnreadFormat(
        "a WAVEWATCH III bulletin",
        "Ingest the .spec file of the same point.",
        rb"\s*Location *:[^\n]*\n\s*Model *:[^\n]*\n\s*Cycle *:",
        is_text=True,
        is_companion=True,
    ),
)


def recognise(start: bytes, suffix: str, is_binary: bool) -> UnreadFormat | None:
    """`start` is the file's first bytes."""
    for known in _FORMATS:
        if known.suffixes and suffix not in known.suffixes.split():
            continue
        is_plausible = is_binary or known.is_text or (known.opening and b"\0" in start)
        if is_plausible and re.match(known.opening, start, re.DOTALL):
            return known
    return None
