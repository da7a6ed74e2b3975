"""A module or package for each format, which lists its `Reader`s in `READERS`.

Every `update` imports these for their versions, so NumPy and the like are imported in functions.
"""
