"""Lets a long calculation end early when nobody waits for it. It then gives no figure at all."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from threading import Event

_unwanted: ContextVar[Event | None] = ContextVar("unwanted", default=None)


class Abandoned(Exception):
    """The answer is no longer wanted."""


@contextmanager
def abandoned_when(unwanted: Event) -> Iterator[None]:
    token = _unwanted.set(unwanted)
    try:
        yield
    finally:
        _unwanted.reset(token)


def stop_if_abandoned() -> None:
    """Call it only where nothing that is kept is half made."""
    if (unwanted := _unwanted.get()) and unwanted.is_set():
        raise Abandoned
