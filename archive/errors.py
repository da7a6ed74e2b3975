"""The errors that a user is meant to read."""


class ArchiveError(Exception):
    """A refusal or failure whose message names the cause and the cure."""


class UsageError(ArchiveError, ValueError):
    """An argument that makes no sense, whatever the archive holds."""


class PartlyFailed(ArchiveError):
    """What failed of a command that went on with the rest. Each part was told as it happened."""


class ReadError(ArchiveError):
    """A file that cannot be read."""

    def __init__(self, file: str, cause: str, cure: str, line: int | None = None) -> None:
        super().__init__(file, cause, cure, line)
        self.file, self.cause, self.cure, self.line = file, cause, cure, line

    def __str__(self) -> str:
        place = self.file if self.line is None else f"{self.file}, line {self.line}"
        return f"{place}: {self.cause}\n{self.cure} Nothing from this file was stored."
