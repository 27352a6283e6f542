"""Starts the command line."""

import gc
import os


def main() -> None:
    # Our arrays are small: more threads would only take time to start.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Importing and laying out pages make many objects and little garbage, so collect seldom.
    gc.set_threshold(200_000, 20, 20)
    from stabcheck.cli.app import run

    try:
        run()
    finally:
        gc.freeze()


if __name__ == "__main__":
    main()
