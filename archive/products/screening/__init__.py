"""What quality control failed, and the faults of a whole record, as warnings."""

from archive.products.product import Product


class Screening(Product):
    name = "screening"
    title = "screening of the record"
    version = 2
    order = 25
    replaces_all = True
    runs_aside = True
    runs_with = "extremes"


PRODUCT = Screening()
