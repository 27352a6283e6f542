"""A condition file → a condition."""

from typing import Annotated

from pydantic import BeforeValidator, Field

from stabcheck.inputs.conventions import MassEntry
from stabcheck.inputs.dates import parse_time
from stabcheck.inputs.fills import FillEntry, read_fills
from stabcheck.inputs.problems import Place, Problems
from stabcheck.inputs.schema import (
    Entry,
    FileName,
    FileNames,
    Format,
    NotNegative,
    OptionalText,
    Text,
    WaterDensity,
    or_short_form,
    validate,
)
from stabcheck.inputs.source import InputFile
from stabcheck.inputs.vessel import VesselFiles
from stabcheck.inputs.yaml_text import Keyed, Listed, read_yaml
from stabcheck.model.condition import Condition, Voyage


class WeightEntry(MassEntry):
    name: Text
    fsm_tm: NotNegative = 0.0


class VoyageEntry(Entry):
    number: OptionalText = None
    from_port: OptionalText = Field(None, alias="from")
    to_port: OptionalText = Field(None, alias="to")
    time: Annotated[str | None, BeforeValidator(parse_time)] = None


class ConditionEntry(Entry):
    format: Format
    vessel: FileName
    name: Text
    voyage: Annotated[VoyageEntry, or_short_form(lambda number: {"number": number})] | None = None
    water_density_t_m3: WaterDensity
    criteria: FileNames | None = None
    parameters: dict[str, Text] = Field(default_factory=dict)
    grain_heeling_moment_tm: NotNegative | None = None
    tanks: list[FillEntry] = Field(default_factory=list)
    weights: list[WeightEntry] = Field(default_factory=list)


def read_condition_entry(file: InputFile, problems: Problems) -> ConditionEntry:
    data = read_yaml(file, problems)
    if "vessel" not in data and "lightship" in data:
        raise Place(file.label, data.line).error("is a vessel file. Give one of her loading conditions instead.")
    if "weights" not in data and isinstance(tanks := data.get("tanks"), Listed):
        for item in tanks:
            if isinstance(item, Keyed) and "vcg_m" in item and "id" not in item:
                raise Place(file.label, item.line).error("is a weight among the tanks. Put a line 'weights:' above it.")
    return validate(ConditionEntry, data, file.label, problems, {"name": "?", "water_density_t_m3": "1"})


def read_condition(entry: ConditionEntry, label: str, ship: VesselFiles, problems: Problems) -> Condition:
    fills = read_fills(entry.tanks, ship.vessel.tanks, label, problems)
    weights = tuple(ship.axes.weight(weight.name, weight, label, problems, weight.fsm_tm) for weight in entry.weights)
    voyage = entry.voyage
    return Condition(
        vessel=ship.vessel,
        name=entry.name,
        water_density_t_m3=entry.water_density_t_m3,
        fills=fills,
        weights=weights,
        voyage=Voyage(voyage.number, voyage.from_port, voyage.to_port, voyage.time) if voyage else Voyage(),
    )
