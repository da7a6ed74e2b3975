"""The embedded server's life: the first command to need it starts it, the last one stops it.

Three file locks decide, and the kernel drops each when its holder dies, so a kill leaves nothing
to clean up. `control` is held while starting or stopping, `users` is shared by every command at
work, and `server` is held by the server's own processes.
"""

import fcntl
import hashlib
import os
import shutil
import signal
import stat
import subprocess
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from urllib.parse import quote

from psycopg.pq import PGconn, Ping

from archive.errors import ArchiveError
from archive.store.server import cluster

_LONGEST_SOCKET_FOLDER = 85  # bytes; with the socket's name it must fit sockaddr_un
_PATIENCE = 600.0  # s; recovery after a crash may be this slow on a large archive
_SHUTDOWN_PATIENCE = 30.0  # s
_NEARLY_FULL = 32 << 20  # bytes free: two files of WAL
_POLL = 0.004  # s


class EmbeddedServer:
    def __init__(self, folder: Path, major: int = cluster.NEWEST_MAJOR) -> None:
        self.folder = folder
        self.data = folder / "postgres"
        self._major = major  # of a data folder that is still to be made
        self._keep_file = folder / "keep-running"  # holds the TCP port, if there is one
        self._use: int | None = None
        self._process: subprocess.Popen[bytes] | None = None

    def url(self) -> str:
        host = quote(os.fsencode(self._socket_folder()))
        return f"postgresql://{cluster.OWNER}@/{cluster.DATABASE}?host={host}&port={self._port()}"

    def acquire(self) -> None:
        """Have the server running until `release`."""
        with self._control() as control:
            if not self.data.exists():
                cluster.create(self.data, self._major, control)
            if self._use is None:  # first, so that `release` also stops one that is starting
                self._use = self._open("users.lock")
                fcntl.flock(self._use, fcntl.LOCK_SH)
            self._start()

    def release(self) -> None:
        if self._use is None:
            return
        use, self._use = self._use, None
        fcntl.flock(use, fcntl.LOCK_UN)
        os.close(use)
        if self.data.exists():
            try:
                self._stop_if_unwanted()
            except KeyboardInterrupt:  # the first signal must not leave the server behind
                self._stop_if_unwanted()
                raise

    def keep_running(self, port: int | None) -> None:
        """Start the server and leave it up, on loopback as well if a port is given."""
        self.acquire()
        if port is None or port == self.tcp_port():
            self._keep_file.touch(0o600)
            return
        with self._alone():
            self._keep_file.touch(0o600)
            self._keep_file.write_text(str(port))
            try:
                self._start()
            except ArchiveError:
                self._keep_file.unlink()
                raise

    def stop(self) -> bool:
        """Undo `keep_running`. False if commands are at work: the last of them will stop it."""
        self._keep_file.unlink(missing_ok=True)
        return not self.data.exists() or self._stop_if_unwanted()

    def tcp_port(self) -> int | None:
        with suppress(FileNotFoundError, ValueError):
            return int(self._keep_file.read_text())
        return None

    def is_kept_running(self) -> bool:
        return self._keep_file.exists() and self._is_ready()

    def disk_is_full(self) -> bool:
        return self.data.exists() and shutil.disk_usage(self.data).free < _NEARLY_FULL

    def is_outdated(self) -> bool:
        return cluster.major_version(self.data) < cluster.NEWEST_MAJOR

    def upgrade(self) -> Path:
        """Move to the newest PostgreSQL. Returns where the old data folder is kept."""
        with self._alone() as control:
            return cluster.upgrade(self.data, control)

    @contextmanager
    def _alone(self) -> Iterator[int]:
        """Stop the server and keep other commands waiting. Refused while one is at work."""
        with self._control() as control:
            if self._use is not None:
                fcntl.flock(self._use, fcntl.LOCK_UN)
            try:
                if self._is_held("users.lock"):
                    raise ArchiveError(
                        "Another command is using this archive. Try again when it has ended."
                    )
                self._stop()
                yield control
            finally:
                if self._use is not None:
                    fcntl.flock(self._use, fcntl.LOCK_SH)

    def _stop_if_unwanted(self) -> bool:
        with self._control():
            if self._keep_file.exists() or self._is_held("users.lock"):
                return False
            self._stop()
            return True

    def _start(self) -> None:
        if self._settled_alive():
            return
        # No server process is left, but the number in these may belong to another by now.
        for leftover in (self.data / "postmaster.pid", *self.data.glob(".s.PGSQL.*")):
            leftover.unlink(missing_ok=True)
        log, lock = self._open("server.log"), self._open("server.lock")
        try:
            os.ftruncate(log, 0)
            fcntl.flock(lock, fcntl.LOCK_EX)
            process = self._process = cluster.launch(self.data, self.tcp_port(), log, lock)
        finally:
            os.close(log)
            os.close(lock)
        self._wait_until(lambda: self._is_ready() or process.poll() is not None)
        if process.poll() is not None:
            raise cluster.failure("start", (self.folder / "server.log").read_bytes())

    def _stop(self) -> None:
        if not self._settled_alive():
            return
        pid = int(self._status()[0])
        # A fast shutdown can hang if it meets a crash. An immediate one is as safe, by the WAL.
        for how, patience in ((signal.SIGINT, _SHUTDOWN_PATIENCE), (signal.SIGQUIT, _PATIENCE)):
            with suppress(ProcessLookupError):
                os.kill(pid, how)
            if _comes_true(lambda: not self._is_held("server.lock"), patience):
                break
        if self._process is not None:
            self._process.poll()

    def _settled_alive(self) -> bool:
        """A server that lives but does not answer is starting, recovering or dying: see it out."""
        if self._is_ready():
            return True
        self._wait_until(lambda: self._is_ready() or not self._is_held("server.lock"))
        return self._is_held("server.lock")

    def _status(self) -> list[str]:
        try:
            return (self.data / "postmaster.pid").read_text(errors="replace").splitlines()
        except FileNotFoundError:
            return []

    def _port(self) -> int:
        status = self._status()
        return int(status[-5]) if len(status) >= 8 else self.tcp_port() or cluster.DEFAULT_PORT

    def _is_ready(self) -> bool:
        if [line.strip() for line in self._status()[-1:]] != ["ready"]:
            return False
        return PGconn.ping(self.url().encode()) == Ping.OK  # the file says so during recovery too

    def _socket_folder(self) -> Path:
        """The data folder, or a short link to it where libpq could not take its own path."""
        path = os.fsencode(self.data)
        if len(path) <= _LONGEST_SOCKET_FOLDER and b"," not in path and path.isascii():
            return self.data
        links = Path(f"/tmp/metocean-{os.geteuid()}")
        links.mkdir(0o700, exist_ok=True)
        found = links.lstat()
        if found.st_uid != os.geteuid() or found.st_mode != stat.S_IFDIR | 0o700:
            raise ArchiveError(
                f"{links} is not private to you. Have it removed, or choose a short --db folder."
            )
        link = links / hashlib.sha256(path).hexdigest()[:20]
        with suppress(FileExistsError):
            link.symlink_to(self.data)
        return link

    @contextmanager
    def _control(self) -> Iterator[int]:
        try:
            self._make_folder()
            lock = self._open("control.lock")
        except OSError as error:
            raise ArchiveError(
                f"Cannot use {self.folder} for the archive: {error.strerror}. "
                "Give --db a folder that you may write to, or the URL of a server."
            ) from None
        try:
            fcntl.flock(lock, fcntl.LOCK_EX)
            yield lock
        finally:
            os.close(lock)

    def _make_folder(self) -> None:
        self.folder.mkdir(0o700, parents=True, exist_ok=True)
        if self.data.exists() and self.data.stat().st_uid != os.geteuid():
            raise ArchiveError(
                f"The archive in {self.folder} belongs to another account. Run metocean as that "
                "account, or share the archive through a server."
            )
        if self.folder.stat().st_uid == os.geteuid() and not any(self.folder.iterdir()):
            self.folder.chmod(0o700)

    def _open(self, name: str) -> int:
        return os.open(self.folder / name, os.O_RDWR | os.O_CREAT | os.O_APPEND, 0o600)

    def _is_held(self, name: str) -> bool:
        lock = self._open(name)
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            return True
        finally:
            os.close(lock)
        return False

    def _wait_until(self, condition: Callable[[], bool]) -> None:
        if not _comes_true(condition, _PATIENCE):
            raise ArchiveError(
                f"The embedded PostgreSQL does not answer. See {self.folder / 'server.log'}."
            )


def _comes_true(condition: Callable[[], bool], seconds: float) -> bool:
    deadline = time.monotonic() + seconds
    while not condition():
        if time.monotonic() > deadline:
            return False
        time.sleep(_POLL)
    return True
