"""Writing a file whole or not at all."""

import os
import secrets
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from archive.errors import ArchiveError


@contextmanager
def whole_file(path: Path, mode: int = 0o666) -> Iterator[Path]:
    """A draft beside `path`, which takes its place only if all goes well."""
    if path.exists() and not path.is_file():
        raise ArchiveError(f"{path} is not a plain file. Give the name of a file to write.")
    if not path.parent.is_dir():
        raise ArchiveError(f"There is no folder {path.parent}. Make it first.")
    path = path.resolve()
    draft = path.with_name(f".draft-{secrets.token_hex(4)}{path.suffix}")
    try:
        draft.touch(mode, exist_ok=False)
        yield draft
        with draft.open("rb") as written:
            os.fsync(written.fileno())
        draft.replace(path)
    except OSError as error:
        raise ArchiveError(f"Cannot write {path}: {error.strerror or error}.") from error
    finally:
        if draft.exists():
            draft.unlink()


def write_pieces(pieces: Iterable[bytes], output: str | os.PathLike[str] | IO[bytes]) -> None:
    """To an open file, or whole to a path."""
    if isinstance(output, str | os.PathLike):
        with whole_file(Path(output)) as draft, draft.open("wb") as file:
            file.writelines(pieces)
    else:
        output.writelines(pieces)
