"""Who may use the archive must not change when its schema does."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import psycopg
from psycopg import sql

from archive.errors import ArchiveError

_OWNER = """
    SELECT tableowner, pg_has_role(tableowner, 'MEMBER') FROM pg_tables
    WHERE schemaname = 'metocean' AND tablename = 'alembic_version'"""
_RELATIONS = "SELECT oid FROM pg_class WHERE relnamespace = 'metocean'::regnamespace"
# A new relation gets the rights that each role has on an old one of its sort.
_INHERITED = """
    SELECT new.relname, new.relkind = 'S', right_.privilege_type,
           CASE WHEN right_.grantee <> 0 THEN pg_get_userbyid(right_.grantee) END
    FROM pg_class new
    JOIN pg_class old ON old.relnamespace = new.relnamespace AND old.relname = CASE
        WHEN new.relkind = 'S' THEN '_revision'
        WHEN left(new.relname, 1) = '_' THEN '_sea_states'
        WHEN new.relkind = 'v' THEN 'sea_states'
        ELSE 'return_values' END
    CROSS JOIN aclexplode(old.relacl) AS right_
    WHERE new.relnamespace = 'metocean'::regnamespace AND new.relkind IN ('r', 'v', 'S')
      AND new.oid <> ALL(%s::oid[]) AND right_.grantee <> old.relowner"""


@contextmanager
def keeping_access(conn: psycopg.Connection[Any]) -> Iterator[None]:
    """Migrate inside this. What is made belongs to the archive's owner, whoever connects."""
    found = conn.execute(_OWNER).fetchone()
    if found is None:
        yield
        return
    owner, may_act = found
    if not may_act:
        raise ArchiveError(
            f'Only the archive\'s owner, "{owner}", can change its schema. Connect as that role.'
        )
    conn.execute(sql.SQL("SET LOCAL ROLE {}").format(sql.Identifier(owner)))
    old = [oid for (oid,) in conn.execute(_RELATIONS)]
    yield
    for name, is_sequence, right, role in conn.execute(_INHERITED, [old]).fetchall():
        grantee = sql.SQL("PUBLIC") if role is None else sql.Identifier(role)
        statement = sql.SQL(f"GRANT {right} ON {'SEQUENCE ' * is_sequence}{{}} TO {{}}")
        conn.execute(statement.format(sql.Identifier("metocean", name), grantee))
    conn.execute("SET LOCAL ROLE NONE")
