"""One sea state, on plain arrays: spectra, direction, single waves and their distributions."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
