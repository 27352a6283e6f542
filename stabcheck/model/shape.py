"""The shape of a hull or a tank."""

from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from stabcheck.model.table import Array

Indices: TypeAlias = NDArray[np.intp]
Point: TypeAlias = tuple[float, float, float]


@dataclass(frozen=True, eq=False)
class Shape:
    """A closed mesh with its faces turned outwards.

    Each of `caps` numbers the faces that were laid over an opening. One that `is_lofted` had no deck drawn either.
    """

    vertices: Array
    faces: Indices
    caps: tuple[Indices, ...] = ()
    is_lofted: bool = False


@dataclass(frozen=True)
class NamedPoints:
    """Openings, or points along the deck edge."""

    names: tuple[str, ...]
    points: tuple[Point, ...]
