"""How much a file may hold. Each limit is far above any real file; the manual lists them."""

MEGABYTE = 1 << 20
GIGABYTE = 1 << 30

FILE_BYTES = 4 * GIGABYTE  # any file, packed or unpacked
TABLE_BYTES = GIGABYTE  # sea states or spectra as text, which are held in memory
WORKBOOK_BYTES = 256 * MEGABYTE  # an xlsx workbook, unpacked
WORKBOOK_CELLS = 30_000_000
JSON_BYTES = 256 * MEGABYTE  # parsed, it takes about ten times as much
SPECTRUM_BINS = 1_000_000  # frequencies times directions, of one spectrum in text
ZIP_BYTES = 64 * GIGABYTE  # all members of a zip, unpacked
ZIP_MEMBERS = 200_000
ZIP_DEPTH = 2  # a zip in a zip
PACKING_RATIO = 250  # real data pack by less than 50 to 1
PACKING_RATIO_FROM = 32 * MEGABYTE  # smaller files may pack as tightly as they like
LINE_CHARACTERS = 1_000_000
COLUMNS = 10_000
LEVELS = 200  # of one variable at one time
HEADER_LINES = 500  # before the first row
SKIPPED_LINES = 100_000
NETCDF_VALUES = 50_000_000  # read at once from one variable
NETCDF_HELD_VALUES = 250_000_000  # of all its variables together, which is 2 GB
NETCDF_BAND_SETS = 1_000  # where each spectrum has frequencies of its own


def format_size(size: int) -> str:
    return f"{size / GIGABYTE:.3g} GB" if size >= GIGABYTE else f"{size / MEGABYTE:.3g} MB"


def packed_too_tightly(packed: int, unpacked: int) -> bool:
    return unpacked > max(PACKING_RATIO_FROM, packed * PACKING_RATIO)
