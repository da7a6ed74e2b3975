"""Ending in good order when the system asks for it."""

import signal
from types import FrameType

_ENDING = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]


class Termination:
    """Treats SIGTERM and SIGHUP as Ctrl-C, which cancels the query, and ends workers and server."""

    def __init__(self) -> None:
        self.exit_status: int | None = None  # as a shell reports the signal, once one has come
        for number in _ENDING:
            if signal.getsignal(number) != signal.SIG_IGN:  # as under nohup
                signal.signal(number, self._interrupt)

    def _interrupt(self, number: int, frame: FrameType | None) -> None:
        if self.exit_status is None:  # a second one must not cut the cleaning up short
            self.exit_status = 128 + number
            raise KeyboardInterrupt
