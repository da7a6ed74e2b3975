"""The runs whose results another run builds on."""

from archive.products.product import Product
from archive.store.database import Connection
from archive.store.runs import Parameters


def runs_read(
    conn: Connection, product: Product, source_id: int, parameters: Parameters, before: int | None
) -> list[tuple[int, str, str]]:
    """The number, source and kind of each that was current when the run `before` began, or is now.

    They are those of the products in `reads_results`, in the source and in its `references`.
    """
    if not product.reads_results:
        return []
    query = """
        SELECT max(run_id), s.source, kind
        FROM _sources own JOIN _sources s USING (station) JOIN _runs r ON r.source_id = s.source_id
        WHERE own.source_id = %s AND (s.source_id = own.source_id OR s.source = ANY(%s))
          AND split_part(kind, ':', 1) = ANY(%s) AND finished_at IS NOT NULL
          AND run_id < coalesce(%s, run_id + 1)
        GROUP BY s.source, kind ORDER BY 1"""
    values = [source_id, parameters.get("references", []), list(product.reads_results), before]
    return conn.execute(query, values).fetchall()
