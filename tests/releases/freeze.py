"""What a release is held to. `python -m tests.releases.freeze` records the newest schema."""

import hashlib
import inspect
import json
import tempfile
from dataclasses import fields
from pathlib import Path

import archive
import archive.climate
import archive.waves
from archive.products import all_products
from archive.readers.options import ReadOptions
from archive.store.versions import REVISIONS
from docs.schema_page import COLUMNS, FUNCTIONS
from tests.releases.specimen import fill
from tests.support import Metocean, all_commands

HERE = Path(__file__).parent
MIGRATIONS = HERE.parents[1] / "migrations" / "versions"


def surface(conn):
    """A line for everything that a user's program can name."""
    for words, command in all_commands().items():
        yield f"command {' '.join(words)}"
        for place, parameter in enumerate(command.params):
            names = [name for name in parameter.opts + parameter.secondary_opts if name[0] == "-"]
            yield from (f"command {' '.join(words)} {name}" for name in names or [f"<{place}>"])
    for module in (archive, archive.waves, archive.climate):
        for name in module.__all__:
            yield from _python(f"python {module.__name__}.{name}", getattr(module, name))
    typed = (field.name for field in fields(ReadOptions) if field.name != "metadata")
    yield from (f"reading option {name}" for name in typed)
    for product in all_products():
        yield from (f"choice {product.name} {name}" for name in product.defaults)
    yield from (f"sql {row[0]}.{row[2]} {row[3]}" for row in conn.execute(COLUMNS))
    yield from (f"sql {row[0]}({row[1]}) {row[2]}" for row in conn.execute(FUNCTIONS))


def _python(name, thing):
    yield name
    if inspect.isclass(thing):
        for member, value in vars(thing).items():
            if not member.startswith("_"):
                yield from _python(f"{name}.{member}", getattr(value, "__func__", value))
        if issubclass(thing, Exception):
            return
    if inspect.isclass(thing) or inspect.isfunction(thing):
        for place, parameter in enumerate(inspect.signature(thing).parameters.values()):
            position = f" <{place}>" * (parameter.kind == parameter.POSITIONAL_OR_KEYWORD)
            if parameter.name != "self":
                yield f"{name}({parameter.name}{position})"


def checksums(revision):
    files = [*MIGRATIONS.glob(f"{revision}_*.py"), *MIGRATIONS.glob(f"{revision}/*")]
    return {path.name: hashlib.sha256(path.read_bytes()).hexdigest() for path in sorted(files)}


def contents(conn, columns):
    """The count and a digest of each relation's rows, by the given columns."""
    digests = {}
    for relation, names in columns.items():
        quoted = ", ".join(f'"{name}"' for name in names)
        rows = conn.execute(f"SELECT {quoted} FROM {relation}").fetchall()
        lines = sorted(json.dumps(_rounded(row), default=str) for row in rows)
        digests[relation] = [len(rows), hashlib.sha256("".join(lines).encode()).hexdigest()]
    return digests


def _rounded(value):
    """Some views compute, and a last digit may differ between machines."""
    if isinstance(value, list | tuple):
        return [_rounded(item) for item in value]
    return f"{value:.7g}" if isinstance(value, float) else value


def main():
    revision = REVISIONS[-1]
    with tempfile.TemporaryDirectory() as name:
        metocean = Metocean(Path(name, "archive"))
        with metocean.open() as db:
            fill(metocean, Path(name))
            metocean("db", "backup", HERE / f"{revision}.zip")
            columns = {}
            for relation, _, column, *_ in db.conn.execute(COLUMNS):
                columns.setdefault(relation, []).append(column)
            record = {
                "migration": checksums(revision),
                "columns": {relation: " ".join(names) for relation, names in columns.items()},
                "contents": contents(db.conn, columns),
            }
            (HERE / f"{revision}.json").write_text(json.dumps(record, indent=1) + "\n")
            with (HERE / "surface.txt").open("a+") as listed:
                listed.seek(0)
                new = set(surface(db.conn)) - set(listed.read().splitlines())
                listed.writelines(f"{line}\n" for line in sorted(new))


if __name__ == "__main__":
    main()
