"""Refusals, as exceptions."""

from typing import NamedTuple


class Position(NamedTuple):
    """A place in a text. Both numbers count from 1."""

    line: int
    column: int
    excerpt: str


class Error(Exception):
    """`code` is a stable name for the cause, and `detail` says it in words."""

    def __init__(self, code: str, detail: str, position: Position | None = None) -> None:
        super().__init__(code, detail, position)
        self.code, self.detail, self.position = code, detail, position

    def __str__(self) -> str:
        return f"{self.detail} [{self.code}]"


class InputError(Error, ValueError):
    """A polynomial or an option was refused."""


class JobError(Error):
    """The work gave no answer, as when no surface has the silhouette or the time limit passed."""


class ServiceError(Error):
    """The service could not be reached, or would not serve the request."""
