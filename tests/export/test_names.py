from collections import Counter

from archive.model.variables import VARIABLES
from archive.products import all_products


def test_no_two_things_in_a_netcdf_file_share_a_name(metocean):
    """The library fails on a dimension that is named like a variable along another."""
    names = Counter(list(VARIABLES))
    for export in (each for product in all_products() for each in product.exports):
        if export.dimension:
            query = (
                f"SELECT attname FROM pg_attribute WHERE attrelid = '{export.relation}'::regclass"
            )
            names.update(f"{export.prefix}_{column}" for (column,) in metocean.rows(query))
            names[export.dimension] += 1
    assert [name for name, count in names.items() if count > 1] == []
