"""Alembic's entry point, for `metocean` itself and for the `alembic` command in a checkout."""

import sqlalchemy
from alembic import context

from archive.store.database import Database


def _run(connection: sqlalchemy.Connection, models: sqlalchemy.MetaData | None = None) -> None:
    # IF NOT EXISTS would ask for the right to create schemas even where the schema is there.
    if not sqlalchemy.inspect(connection).has_schema("metocean"):
        connection.exec_driver_sql("CREATE SCHEMA metocean")
    connection.exec_driver_sql("SET LOCAL search_path = metocean")
    connection.dialect.default_schema_name = "metocean"
    context.configure(connection, target_metadata=models)
    context.run_migrations()


def _run_from_checkout() -> None:
    from archive.products.schema import all_tables

    with Database(any_version=True) as db:
        db.conn.autocommit = False
        engine = sqlalchemy.create_engine("postgresql+psycopg://", creator=lambda: db.conn)
        with engine.begin() as connection:
            _run(connection, all_tables())


if "connection" in context.config.attributes:
    _run(context.config.attributes["connection"])
else:
    _run_from_checkout()
