"""The whole schema as it should be. A test holds the migrations against it.

`python -m archive.products.schema` prints the statements that no migration has yet, as a draft.
"""

import re
from importlib import resources
from pathlib import Path

from sqlalchemy import MetaData

from archive.products import all_products
from archive.store.schema import measurement_areas
from archive.store.schema.area import METADATA, Area


def all_areas() -> list[Area]:
    """Every area, each after those that it builds on."""
    results = (product.part("relations", "AREA") for product in all_products())
    return sorted(measurement_areas() | set(filter(None, results)), key=lambda area: area.order)


def all_tables() -> MetaData:
    all_areas()
    return METADATA


def draft() -> str:
    """New relations, and changed views, functions and comments. ALTER TABLE is left to write."""
    files = sorted(Path(str(resources.files("archive.migrations"))).glob("versions/*/*.sql"))
    done = "".join(path.read_text(encoding="utf-8") for path in files).replace(" OR REPLACE", "")
    lacking = []
    for statement in (statement for area in all_areas() for statement in area.statements):
        head = re.match(r"CREATE (TABLE|VIEW|FUNCTION) \w+\W", statement)
        if f"{statement};\n" in done or (head and head[1] == "TABLE" and head[0] in done):
            continue
        if head and head[0] in done:  # replaced in place, it keeps its grants and users' views
            statement = statement.replace("CREATE", "CREATE OR REPLACE", 1)
        lacking.append("\n" * statement.startswith("CREATE") + f"{statement};\n")
    return "".join(lacking).lstrip()


if __name__ == "__main__":
    print(draft(), end="")
