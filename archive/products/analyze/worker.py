"""A worker process. It answers each unit with its error or None, until its pipe closes."""

import os
import pickle
import sys
import traceback
from contextlib import suppress

from archive.products.analyze.work import do_unit


def serve() -> None:
    while True:
        unit, answer = pickle.load(sys.stdin.buffer), None
        try:
            do_unit(unit)
        except Exception as error:
            error.add_note(traceback.format_exc())
            answer = error
        pickle.dump(answer, sys.stdout.buffer)
        sys.stdout.buffer.flush()


if __name__ == "__main__":
    with suppress(EOFError, BrokenPipeError):
        serve()
    os._exit(0)  # a plain exit would flush the closed pipe again, and complain
