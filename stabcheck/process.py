"""Settings that make a short-lived process of ours quicker."""

import gc
import os


def collect_seldom() -> None:
    # Our arrays are small: more threads would only take time to start.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Importing and laying out pages make many objects and little garbage.
    gc.set_threshold(200_000, 20, 20)
