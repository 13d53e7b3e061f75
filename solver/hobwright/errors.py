"""The one error that bad input raises."""

from collections.abc import Iterator
from contextlib import contextmanager
from os import PathLike


class InputError(ValueError):
    """Input that cannot be used. The message names the file, the key or line, and the mend."""

    def __init__(self, message: str, file: str | PathLike[str] | None = None) -> None:
        super().__init__(message)
        self.message = message
        self.file = file

    def __str__(self) -> str:
        return self.message if self.file is None else f"{self.file}: {self.message}"


@contextmanager
def in_file(file: str | PathLike[str] | None) -> Iterator[None]:
    """Name `file` in any InputError that does not name one yet."""
    try:
        yield
    except InputError as error:
        if error.file is None:
            error.file = file
        raise
