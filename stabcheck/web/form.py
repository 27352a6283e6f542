"""What is typed on the page, as text, and the condition file that it stands for."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field

from stabcheck.inputs.case import Case
from stabcheck.inputs.conditions.fills import MEASURES
from stabcheck.inputs.conditions.forms import as_yaml, scalar
from stabcheck.inputs.editing import Draft, plain
from stabcheck.inputs.texts.schema import as_word
from stabcheck.model.condition import as_doubt_id
from stabcheck.model.errors import Problem

FILE_NAME = "as-on-screen.yaml"
_SINGLE = ("name", "water_density_t_m3", "icing_factor", "grain_heeling_moment_tm", "observed_roll_period_s")
_GROUPS = ("voyage", "parameters", "observed_draughts", "observed_list")
_CHOSEN = ("free_surface", "basis", "kind", "grain", "side")
_LABELS = {
    "name": "The name",
    "water_density_t_m3": "The water density",
    "density_t_m3": "The density",
    "mass_t": "The mass",
    "volume_m3": "The volume",
    "percent": "The percentage",
    "sounding_m": "The sounding",
    "ullage_m": "The ullage",
    "lcg_m": "LCG",
    "tcg_m": "TCG",
    "vcg_m": "VCG",
    "time": "The time",
}

Key = Annotated[str, Field(pattern=r"^\w{1,100}(\.\w{1,100})?$")]
# A field's name, or ("tanks", id, column), or ("weights", row, column).
Where = tuple[str, ...]


class _Strict(BaseModel):
    model_config = ConfigDict(extra="forbid")


class TankRow(_Strict):
    quantity: str = "0"
    unit: Literal["mass_t", "volume_m3", "percent", "sounding_m", "ullage_m"] = "percent"
    density_t_m3: str = ""
    free_surface: str = ""
    basis: str = ""


class Form(_Strict):
    """`more` holds, as YAML, the keys that have no field, so that nothing counts unseen."""

    fields: dict[Key, str] = Field(default_factory=dict)
    tanks: dict[str, TankRow] = Field(default_factory=dict)
    weights: list[dict[Key, str]] = Field(default_factory=list, max_length=20_000)
    more: str = ""
    confirmed: dict[str, str] = Field(default_factory=dict, max_length=200)


def _shown(entry: Mapping[str, Any]) -> dict[str, str]:
    return {key: as_word(text) if key in _CHOSEN else text for key, text in entry.items()}


def form_of(case: Case, data: Mapping[str, Any]) -> Form:
    """`data` holds the keys of a condition that was read as `case`."""
    draft = Draft(case, plain(data))
    tanks = {tank.id: TankRow() for tank in case.condition.vessel.tanks}
    listed = {entry["id"] for entry in draft.data.get("tanks", ())} & tanks.keys()
    for id_ in {fill.tank.id for fill in case.condition.fills} | (
        listed - {e["id"] for e in case.data.get("tanks", ())}
    ):
        entry = _shown(draft.entry_of(id_))
        unit = next(key for key in MEASURES if key in entry)
        own = {key: entry.get(key, "") for key in ("density_t_m3", "free_surface", "basis")}
        tanks[id_] = TankRow.model_validate({"quantity": entry[unit].removesuffix("%"), "unit": unit, **own})
    rest = {key: node for key, node in draft.data.items() if key not in ("format", "vessel", "tanks")}
    fields = {key: rest.pop(key) for key in _SINGLE if key in rest}
    for group in _GROUPS:
        node = rest.pop(group, {})
        cells = {"number": node} if isinstance(node, str) else node
        fields |= {f"{group}.{k}": v for k, v in (cells if group == "parameters" else _shown(cells)).items()}
    names = rest.pop("criteria", [])
    fields["criteria"] = names if isinstance(names, str) else ", ".join(names)
    weights = [_shown(weight) for weight in rest.pop("weights", ())]
    confirmed = {as_doubt_id(each["doubt"]): each["reason"] for each in rest.pop("confirmed", ())}
    return Form(fields=fields, tanks=tanks, weights=weights, more=as_yaml(rest).decode(), confirmed=confirmed)


@dataclass(frozen=True)
class Written:
    """The file, and for each of its lines the place on the page that it came from."""

    data: bytes
    places: list[Where]

    def place_of(self, problem: Problem) -> Where:
        """Empty for a fault that is not in the form."""
        if problem.file != FILE_NAME or problem.line is None or problem.line > len(self.places):
            return ()
        where = self.places[problem.line - 1]
        key = None if problem.key in ("tanks", "weights", *_GROUPS) else problem.key
        if where[:1] == ("tanks",):
            return (*where, key if key in TankRow.model_fields else "quantity")
        if where[:1] == ("weights",):
            return (*where, key or "mass_t")
        return (f"{where[0]}.{key}",) if where and where[0] in _GROUPS and key else where


def in_page_words(message: str) -> str:
    key, rest = found.groups() if (found := re.match(r"(?s)'(\w+)'( .*)", message)) else ("", "")
    text = _LABELS[key] + rest if key in _LABELS else message
    return text[:1].upper() + text[1:].replace(" under 'weights'", "")


def written(form: Form, vessel: str, tank_ids: Sequence[str]) -> Written:
    lines = list(_lines(form, vessel, tank_ids))
    return Written("".join(f"{text}\n" for _, text in lines).encode(errors="replace"), [where for where, _ in lines])


def _inline(cells: Mapping[str, str]) -> str:
    return "  - {" + ", ".join(f"{key}: {scalar(text.strip())}" for key, text in cells.items()) + "}"


def _filled(cells: Mapping[str, str]) -> dict[str, str]:
    return {key: text.strip() for key, text in cells.items() if text.strip()}


def _lines(form: Form, vessel: str, tank_ids: Sequence[str]) -> Iterator[tuple[Where, str]]:
    fields = {"name": "", "water_density_t_m3": ""} | _filled(form.fields)
    yield from (((), "format: 1"), ((), f"vessel: {scalar(vessel)}"))
    groups: dict[str, list[tuple[Where, str]]] = {}
    for name, text in fields.items():
        group, _, key = name.partition(".")
        if key:
            groups.setdefault(group, []).append(((name,), f"  {key}: {scalar(text)}"))
        elif name == "criteria":
            yield (name,), f"criteria: [{', '.join(scalar(each.strip()) for each in text.split(',') if each.strip())}]"
        else:
            yield (name,), f"{name}: {scalar(text)}"
    for group, lines in groups.items():
        yield from (((group,), f"{group}:"), *lines)
    rows = {id_: form.tanks.get(id_) or TankRow(quantity="") for id_ in dict.fromkeys((*tank_ids, *form.tanks))}
    # A tank that is not listed is empty. A blank is not zero, so it is listed, and refused.
    listed = {id_: row for id_, row in rows.items() if row != _EMPTY}
    yield (), "tanks:" if listed else "tanks: []"
    for id_, row in listed.items():
        own = _filled({"density_t_m3": row.density_t_m3, "free_surface": row.free_surface, "basis": row.basis})
        yield ("tanks", id_), _inline({"id": id_, row.unit: row.quantity, **own})
    weights = {str(n): cells for n, cells in enumerate(map(_filled, form.weights)) if cells}
    yield (), "weights:" if weights else "weights: []"
    for number, cells in weights.items():
        yield ("weights", number), _inline({"name": "", "mass_t": ""} | cells)
    if confirmed := _filled(form.confirmed):
        yield (), "confirmed:"
        yield from ((("confirmed", id_), _inline({"doubt": id_, "reason": text})) for id_, text in confirmed.items())
    yield from ((("more",), line) for line in form.more.rstrip().splitlines())


_EMPTY = TankRow()
