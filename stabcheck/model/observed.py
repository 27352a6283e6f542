"""What the officer reads off the ship herself."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class DraughtMarks:
    """Where along her the marks are, and how far their zero lies below the tables' datum."""

    aft_m: float
    mid_m: float
    fwd_m: float
    keel_m: float = 0.0


@dataclass(frozen=True)
class Draughts:
    """At the marks, each the mean of both sides. `heel_deg` is from the two sides at midships."""

    aft_m: float
    fwd_m: float
    mid_m: float | None = None
    heel_deg: float | None = None
    # As read to port and to starboard, where both were.
    sides_m: Mapping[str, tuple[float, float]] = field(default_factory=dict, compare=False)


@dataclass(frozen=True)
class Observed:
    draughts: Draughts | None = None
    heel_deg: float | None = None
    roll_period_s: float | None = None
