"""Which objects in the database are the archive's, and which are its users' own."""

import re
from importlib.resources import files

from archive.store import versions
from archive.store.database import Connection

_CREATED = re.compile(
    r"^CREATE (?:OR REPLACE |UNIQUE )?(?:TABLE|VIEW|FUNCTION|SEQUENCE|INDEX|TRIGGER) (\w+)", re.M
)

# Less what belongs to an extension, a constraint or a column, which goes with its owner. An index
# or a trigger counts only on a relation of the archive's.
_OBJECTS = """
    WITH objects (class, id, schema, name) AS (
        SELECT tableoid, oid, relnamespace, relname FROM pg_class
        WHERE relkind IN ('r', 'p', 'v', 'm', 'f', 'S')
        UNION ALL SELECT tableoid, oid, pronamespace, proname FROM pg_proc
        UNION ALL SELECT tableoid, oid, typnamespace, typname FROM pg_type
        UNION ALL SELECT i.tableoid, i.oid, i.relnamespace, i.relname
        FROM pg_index JOIN pg_class i ON i.oid = indexrelid JOIN pg_class t ON t.oid = indrelid
        WHERE t.relnamespace = 'metocean'::regnamespace AND t.relname = ANY(%(ours)s)
        UNION ALL SELECT g.tableoid, g.oid, t.relnamespace, tgname
        FROM pg_trigger g JOIN pg_class t ON t.oid = tgrelid
        WHERE t.relnamespace = 'metocean'::regnamespace AND t.relname = ANY(%(ours)s))
    SELECT found.type || ' ' || found.identity
    FROM objects JOIN pg_namespace n ON n.oid = objects.schema,
        pg_identify_object(class, id, 0) AS found
    WHERE nspname !~ '^(pg_|information_schema$)'
      AND NOT (nspname = 'metocean' AND objects.name = ANY(%(ours)s))
      AND NOT EXISTS (
          SELECT FROM pg_depend WHERE classid = class AND objid = id AND objsubid = 0
             AND (deptype IN ('e', 'i') OR deptype = 'a' AND found.type = 'sequence'))
    ORDER BY 1"""

_TABLES_WITH = """
    SELECT relname FROM pg_class c
    WHERE relnamespace = 'metocean'::regnamespace AND relkind = 'r' AND relname = ANY(%s)
      AND %s::name[] <@ ARRAY(SELECT attname FROM pg_attribute WHERE attrelid = c.oid)
    ORDER BY relname"""


def own_names(conn: Connection) -> list[str]:
    """What the migrations up to the archive's own have created."""
    revision, folder = versions.stored_revision(conn) or "", files("archive.migrations")
    scripts = (
        script.read_text(encoding="utf-8")
        for each in versions.REVISIONS
        if each <= revision
        for script in (folder / "versions" / each).iterdir()
        if script.name.endswith(".sql")
    )
    return ["alembic_version", *_CREATED.findall("\n".join(scripts))]


def tables_with(conn: Connection, *columns: str) -> list[str]:
    """The archive's tables that have these columns, by the catalogue, so that none is forgotten."""
    return [name for (name,) in conn.execute(_TABLES_WITH, [own_names(conn), list(columns)])]


def users_objects(conn: Connection) -> list[str]:
    """Such as "view public.winters", in any schema of the database."""
    return [name for (name,) in conn.execute(_OBJECTS, {"ours": own_names(conn)})]
