"""Starts the command line."""

import gc

from stabcheck.process import collect_seldom, write_utf8


def main() -> None:
    collect_seldom()
    write_utf8()
    from stabcheck.cli.app import run

    try:
        run()
    finally:
        gc.freeze()


if __name__ == "__main__":
    main()
