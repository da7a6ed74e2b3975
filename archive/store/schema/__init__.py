"""The measurements' part of the schema as it should be. Products declare the results' part."""

import importlib
import pkgutil

from archive.store.schema.area import Area


def measurement_areas() -> set[Area]:
    names = [module.name for module in pkgutil.iter_modules(__path__)]
    modules = [importlib.import_module(f"{__name__}.{name}") for name in names]
    return {module.AREA for module in modules if hasattr(module, "AREA")}
