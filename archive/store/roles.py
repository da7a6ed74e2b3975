"""Letting other roles in: readers, who can change nothing, and writers."""

from psycopg import sql

from archive.errors import ArchiveError, UsageError
from archive.store.database import Connection, scalar

_RIGHTS = {
    "reader": {"TABLES": "SELECT", "SEQUENCES": "SELECT"},
    "writer": {"TABLES": "SELECT, INSERT, UPDATE, DELETE", "SEQUENCES": "SELECT, USAGE"},
    "none": {},
}


def grant(conn: Connection, role: str, access: str) -> None:
    """Give a role exactly this access, also to the relations that later migrations add."""
    if access not in _RIGHTS:
        raise UsageError(f'"{access}" is no kind of access. Choose from {", ".join(_RIGHTS)}.')
    if not _exists(conn, role):
        raise ArchiveError(f'There is no role "{role}". Make it first, with `createuser`.')
    owner = scalar(
        conn, "SELECT pg_get_userbyid(relowner) FROM pg_class WHERE oid = 'stations'::regclass"
    )
    if role == owner or not scalar(conn, "SELECT pg_has_role(%s, 'USAGE')", [owner]):
        raise ArchiveError(f'Only the archive\'s owner, "{owner}", grants access, and to others.')
    later = "ALTER DEFAULT PRIVILEGES FOR ROLE {owner} IN SCHEMA metocean"
    statements = ["REVOKE ALL ON SCHEMA metocean FROM {role}"]
    for objects in ("TABLES", "SEQUENCES"):
        statements.append(f"REVOKE ALL ON ALL {objects} IN SCHEMA metocean FROM {{role}}")
        statements.append(f"{later} REVOKE ALL ON {objects} FROM {{role}}")
    for objects, rights in _RIGHTS[access].items():
        statements.append("GRANT USAGE ON SCHEMA metocean TO {role}")
        statements.append(f"GRANT {rights} ON ALL {objects} IN SCHEMA metocean TO {{role}}")
        statements.append(f"{later} GRANT {rights} ON {objects} TO {{role}}")
    statements.append("REVOKE INSERT, UPDATE, DELETE ON alembic_version FROM {role}")
    names = {"role": sql.Identifier(role), "owner": sql.Identifier(owner)}
    with conn.transaction():
        for statement in statements:
            conn.execute(sql.SQL(statement).format(**names))


def set_login(conn: Connection, role: str, password: str) -> None:
    """Make the role if need be. Only the password's hash goes to the server."""
    hashed = conn.pgconn.encrypt_password(password.encode(), role.encode(), b"scram-sha-256")
    verb = sql.SQL("ALTER" if _exists(conn, role) else "CREATE")
    statement = sql.SQL("{} ROLE {} LOGIN PASSWORD {}")
    conn.execute(statement.format(verb, sql.Identifier(role), hashed.decode()))


def _exists(conn: Connection, role: str) -> bool:
    return bool(scalar(conn, "SELECT 1 FROM pg_roles WHERE rolname = %s", [role]))
