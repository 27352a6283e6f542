"""Settings that make a short-lived process of ours quicker."""

import gc
import os
import sys
from collections.abc import Callable, Sequence
from importlib.machinery import ModuleSpec, PathFinder
from importlib.util import LazyLoader

# scipy imports these, though nothing that we call uses them. They are a sixth of the time of `check`.
_UNUSED = {"numpy.f2py", "numpy.testing", "scipy.constants", "scipy.spatial.transform"}


def collect_seldom() -> None:
    # Our arrays are small: more threads would only take time to start.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Importing and laying out pages make many objects and little garbage.
    gc.set_threshold(200_000, 20, 20)


class _Deferring:
    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        spec = PathFinder.find_spec(name, path) if name in _UNUSED else None
        if spec and spec.loader:
            spec.loader = LazyLoader(spec.loader)
        return spec


def defer_unused_imports() -> None:
    """Each still loads the moment that anything in it is used. Only for a process that is wholly ours."""
    sys.meta_path.insert(0, _Deferring())


def with_room_for_frames(work: Callable[[], None]) -> None:
    """CPython maps and unmaps a 16 kB block each time that calls cross the end of one, which inside scipy's imports
    can be 30,000 times. One frame of just over 512 kB is given a block of 1 MB, and all the others fit in the rest.
    """

    def call() -> None:
        work()

    call.__code__ = call.__code__.replace(co_stacksize=66_000)
    call()
