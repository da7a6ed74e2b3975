"""What is shared by the formats that are neither a plain table nor NetCDF.

Each decodes its own layout. Its time series then go through the reader of tables, so that names,
units, flags, times and options mean the same in every format.
"""

TITLE_LINES = 12  # a title is among so many first lines, since people put notes above it
