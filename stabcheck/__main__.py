"""Starts the command line."""

import gc

from stabcheck.startup import collect_seldom, defer_unused_imports, with_room_for_frames


def _run() -> None:
    from stabcheck.cli.app import run

    run()


def main() -> None:
    collect_seldom()
    defer_unused_imports()
    try:
        with_room_for_frames(_run)
    finally:
        gc.freeze()


if __name__ == "__main__":
    main()
