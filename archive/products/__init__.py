"""The kinds of result. Each is a package here whose `PRODUCT` declares it; see `product.py`."""

import importlib
import pkgutil
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from archive.products.product import Product


def all_products() -> list["Product"]:
    """In the order in which `update` runs them."""
    names = [module.name for module in pkgutil.iter_modules(__path__) if module.ispkg]
    found = (importlib.import_module(f"{__name__}.{name}").PRODUCT for name in names)
    return sorted(found, key=lambda product: product.order)
