"""Reclaiming space and refreshing the planner's statistics."""

from psycopg import sql

from archive.store.database import Database


def tidy(db: Database) -> None:
    """The embedded server seldom runs long enough for autovacuum to come round, so do its work."""
    if db.server is None:
        return
    due = """
        SELECT relname FROM pg_stat_user_tables WHERE schemaname = 'metocean'
          AND (n_dead_tup > 20000 + 0.2 * n_live_tup
               OR n_mod_since_analyze > 500000 + 0.2 * n_live_tup)"""
    for (table,) in db.conn.execute(due).fetchall():
        db.conn.execute(sql.SQL("VACUUM (ANALYZE, SKIP_LOCKED) {}").format(sql.Identifier(table)))


def reclaim(db: Database) -> None:
    """Let new rows take the place of deleted ones. Only the archive's owner can."""
    owned = """
        SELECT relname FROM pg_class
        WHERE relnamespace = 'metocean'::regnamespace AND relkind = 'r'
          AND pg_has_role(relowner, 'USAGE')"""
    for (table,) in db.conn.execute(owned).fetchall():
        db.conn.execute(sql.SQL("VACUUM (SKIP_LOCKED) {}").format(sql.Identifier(table)))
