"""The spaces that can flood, and the cases in which they do."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache

from stabcheck.model.shape import Point, Shape
from stabcheck.model.tank import Tank

INTERMEDIATE_STAGES = 5


@dataclass(frozen=True, eq=False)
class Compartment:
    """A moulded space, of which the sea fills the share `permeability`. It is a `tank` if it can hold liquid."""

    id: str
    name: str
    shape: Shape
    permeability: float
    tank: Tank | None = None


@dataclass(frozen=True, eq=False)
class DamageCase:
    id: str
    floods: tuple[Compartment, ...]
    name: str = ""


@dataclass(frozen=True)
class Opening:
    """It does no harm in a case that floods the space which it `leads_to`."""

    name: str
    point: Point
    is_weathertight: bool = False
    leads_to: str | None = None


@dataclass(frozen=True, eq=False)
class DamageData:
    """`compartments` include each tank that is a box or a mesh. `stages` come before the final one."""

    compartments: tuple[Compartment, ...]
    cases: tuple[DamageCase, ...]
    openings: tuple[Opening, ...]
    stages: int = INTERMEDIATE_STAGES

    def reshaped(self, change: Callable[[Shape], Shape | None]) -> "DamageData":
        """For a reading of her hull, which her flooded spaces must follow. A change to None leaves nothing to flood."""

        @cache
        def changed(space: Compartment) -> Compartment:
            return replace(space, shape=shape) if (shape := change(space.shape)) else replace(space, permeability=0.0)

        return replace(self, cases=tuple(replace(case, floods=tuple(map(changed, case.floods))) for case in self.cases))
