"""What is on board, and for which voyage."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from stabcheck.model.tank import Fill
from stabcheck.model.vessel import Vessel
from stabcheck.model.weight import Weight


@dataclass(frozen=True)
class Voyage:
    number: str | None = None
    from_port: str | None = None
    to_port: str | None = None
    time: str | None = None


@dataclass(frozen=True)
class Condition:
    """`fills` holds the tanks that the condition lists; the others are empty.

    `notes` are warnings that arose in reading the files.
    """

    vessel: Vessel
    name: str
    water_density_t_m3: float
    fills: tuple[Fill, ...] = ()
    weights: tuple[Weight, ...] = ()
    voyage: Voyage = field(default_factory=Voyage)
    parameters: Mapping[str, float | str] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
