"""A command as a person at a terminal sees it."""

import io
import os
from contextlib import redirect_stderr, redirect_stdout
from unittest import mock

from archive.cli.main import run


class _Screen(io.StringIO):
    def isatty(self):
        return True


def on_terminal(metocean, *arguments, columns=80):
    """The lines of its standard output."""
    screen = _Screen()
    with (
        mock.patch.dict(os.environ, COLUMNS=str(columns)),
        redirect_stdout(screen),
        redirect_stderr(io.StringIO()) as err,
    ):
        assert run([*map(str, arguments), "--db", metocean.db]) == 0, err.getvalue()
    return screen.getvalue().splitlines()
