"""The core names its own arguments when it refuses, and the user knows only the template's ranges."""

from collections.abc import Iterator
from contextlib import contextmanager

from xlsolv import InputError


@contextmanager
def named(**names: str) -> Iterator[None]:
    """`names` gives the range for each of the core's arguments."""
    try:
        yield
    except InputError as error:
        raise type(error)(names.get(error.argument, error.argument), error.reason, error.at) from error
