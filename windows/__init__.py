"""Builds, on Linux, the zip for a ship's Windows computer, and tries it under Wine. See docs/on-board.md."""

from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
WORK = ROOT / "build" / "windows"


class Refused(Exception):
    """Its text is for whoever builds."""
