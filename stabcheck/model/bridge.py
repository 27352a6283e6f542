"""Where she is conned from, and what of herself lies in the way."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Obstacle:
    """The top forward edge of something that hides the sea. `is_estimated` if its entry does not give that edge."""

    name: str
    x_m: float
    top_m: float
    is_estimated: bool = False


@dataclass(frozen=True)
class Bridge:
    """`bow` is the top of the bulwark at her foremost point."""

    eye_x_m: float
    eye_z_m: float
    length_overall_m: float
    bow: Obstacle
    obstacles: tuple[Obstacle, ...] = ()
