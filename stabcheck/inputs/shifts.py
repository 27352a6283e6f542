"""Weights moved from one place to another. Each becomes one weight taken away and one put down."""

from collections.abc import Sequence

from pydantic import Field

from stabcheck.inputs.conventions import Axes
from stabcheck.inputs.problems import Place, Problems
from stabcheck.inputs.schema import Entry, NotNegative, Number, Positive, Text
from stabcheck.model.phrases import suggestion
from stabcheck.model.vessel import Vessel
from stabcheck.model.weight import Weight
from stabcheck.stability.weights import combined

Point = tuple[float | None, float | None, float]


class EndEntry(Entry):
    space: Text | None = None
    lcg_m: Number | None = None
    tcg_m: Number | None = None
    vcg_m: NotNegative | None = None


class ShiftEntry(Entry):
    name: Text | None = None
    mass_t: Positive
    start: EndEntry = Field(alias="from")
    end: EndEntry = Field(alias="to")


def read_shifts(
    entries: Sequence[ShiftEntry], vessel: Vessel, weights: Sequence[Weight], axes: Axes, label: str, problems: Problems
) -> tuple[Weight, ...]:
    shifts: list[Weight] = []
    for number, entry in enumerate(entries, 1):
        place, name = Place(label, entry.line()), entry.name or f"Shift {number}"
        with problems.gathering():
            if entry.mass_t > vessel.lightship.mass_t + sum(weight.mass_t for weight in weights):
                raise place.error(f"{name} moves {entry.mass_t:g} t, which is more than the ship and her cargo.")
            on_board = [*weights, *shifts]
            start = _point(entry.start, entry.mass_t, vessel, on_board, axes, place)
            end = _point(entry.end, None, vessel, on_board, axes, place)
            (x0, x1), (y0, y1) = (
                _both(entry, start[n], end[n], key, place) for n, key in enumerate(("lcg_m", "tcg_m"))
            )
            pair = (
                Weight(
                    f"{name}, taken",
                    -entry.mass_t,
                    vessel.length_bp_m / 2 if x0 is None else x0,
                    y0 or 0.0,
                    start[2],
                    space_id=entry.start.space,
                ),
                Weight(
                    f"{name}, put down",
                    entry.mass_t,
                    vessel.length_bp_m / 2 if x1 is None else x1,
                    y1 or 0.0,
                    end[2],
                    space_id=entry.end.space,
                ),
            )
            for key, cause in (
                fault for weight in pair for fault in axes.misplacements(weight.scaled(weight.mass_t), problems)
            ):
                raise place.error(f"'{key}' of {name} is {cause}.")
            shifts += pair
    return tuple(shifts)


def _both(
    entry: ShiftEntry, start: float | None, end: float | None, key: str, place: Place
) -> tuple[float | None, float | None]:
    """A figure that is typed at one end only says nothing of how far the weight moves."""
    if (start is None) != (end is None) and (
        getattr(entry.start, key) is not None or getattr(entry.end, key) is not None
    ):
        raise place.error(f"'{key}' is given at one end of the shift only. Give it at both, or at neither.")
    return (end if start is None else start), (start if end is None else end)


def _point(
    entry: EndEntry, taken_t: float | None, vessel: Vessel, on_board: Sequence[Weight], axes: Axes, place: Place
) -> Point:
    x_m, y_m = (
        None if value is None else convert(value) for value, convert in ((entry.lcg_m, axes.x), (entry.tcg_m, axes.y))
    )
    if entry.space is None:
        if entry.vcg_m is None:
            raise place.error("each end of a shift needs a 'vcg_m' or a 'space'.")
        return x_m, y_m, entry.vcg_m
    space = next((space for space in vessel.spaces if space.id == entry.space), None)
    if space is None:
        hint = suggestion(entry.space, [space.id for space in vessel.spaces]) or "Give 'vcg_m' instead."
        raise place.error(f"the vessel has no space {entry.space}. {hint}")
    there, centre = combined("", [weight for weight in on_board if weight.space_id == space.id]), space.centre
    if taken_t is not None and any(weight.space_id and weight.kind != "other" for weight in on_board):
        # Taking it from the middle of a half-empty hold would lower G more than is true.
        if there.mass_t < taken_t - 1e-6:
            raise place.error(
                f"{space.name} holds {there.mass_t:g} t in this condition, so {taken_t:g} t cannot come from it."
            )
        centre = (there.lcg_m, there.tcg_m, there.vcg_m)
    elif entry.vcg_m is None and (space.is_deck or (taken_t is None and there.mass_t > 0 and space.table)):
        raise place.error(
            f"the height of cargo {'on' if space.is_deck else 'on top of that in'} {space.name} is unknown. Add "
            "'vcg_m'."
        )
    return (
        centre[0] if x_m is None else x_m,
        centre[1] if y_m is None else y_m,
        centre[2] if entry.vcg_m is None else entry.vcg_m,
    )
