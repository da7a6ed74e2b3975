"""A small table of Python values: what jobs hand to the command line and to `Archive`."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from archive.store.database import Connection


@dataclass(frozen=True)
class Rows:
    columns: list[str]
    rows: list[tuple[Any, ...]]
    attrs: dict[str, Any] = field(default_factory=dict)  # what holds for the whole table

    def records(self) -> list[dict[str, Any]]:
        return [dict(zip(self.columns, row, strict=True)) for row in self.rows]


def fetch_rows(conn: "Connection", query: Any, params: Any = None) -> Rows:
    cursor = conn.execute(query, params)
    return Rows([column.name for column in cursor.description or ()], cursor.fetchall())
