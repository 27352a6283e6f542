"""A condition's bay plan, stowed in her stacks, and what is doubtful in it."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache

from stabcheck.containers.bays import FORTY_FEET_M, as_weights
from stabcheck.containers.stacking import HIGH_CUBE_M, stowed
from stabcheck.inputs.conditions.baplie import read_baplie
from stabcheck.inputs.texts.problems import Place, Problems
from stabcheck.inputs.texts.source import InputFile
from stabcheck.model.condition import Condition, Doubt
from stabcheck.model.containers import BayPlan, Box, Stacks, StowedBox
from stabcheck.model.vessel import Vessel
from stabcheck.model.weight import Weight

# No empty box or flat is lighter, and few laden ones are heavier.
LEAST_TARE_T, MOST_TARE_T, LADEN_T, MOST_GROSS_T = 1.0, 6.0, 30.5, 65.0
# The highest tier that any stack reaches, in boxes.
MOST_TIERS = 15
# A stack may stand this share of her length beyond a perpendicular, and this far below the top of its hatch.
OVERHANG, HATCH_PLAY_M = 0.05, 0.3


def read_bay_plan(file: InputFile, vessel: Vessel, named_at: Place, problems: Problems) -> tuple[BayPlan, list[Weight]]:
    if vessel.container_stacks is None:
        raise named_at.error(
            "'bay_plan' needs her table of stacks. Add 'container_stacks' to the vessel file.", "bay_plan"
        )
    plan, weights, found = _read(_Known(file, id(vessel), vessel))
    problems.notes += found.notes
    problems.doubts += found.doubts
    return plan, list(weights)


@dataclass(frozen=True)
class _Known:
    """Equal to the same file for the very same vessel, which it keeps alive."""

    file: InputFile
    vessel_id: int
    vessel: Vessel = field(compare=False)


# The page reads her condition again at every edit.
@lru_cache(maxsize=1)
def _read(known: _Known) -> tuple[BayPlan, list[Weight], Problems]:
    file, vessel, problems = known.file, known.vessel, Problems()
    assert vessel.container_stacks is not None
    message, faults = read_baplie(file, problems.notes), Problems()

    def refuse(box: Box, fault: str) -> None:
        faults.add(Place(file.label, box.line), f"{box.name} {fault}.")

    boxes = stowed(message.boxes, vessel.container_stacks, refuse)
    for each in (
        each for each in boxes if each.box.cell.tier % 2 != each.stack.foot.tier % 2 or each.empty_below > MOST_TIERS
    ):
        refuse(each.box, "is in a tier that she does not have. Check the plan, and her table of stacks")
    faults.raise_if_any()
    if unknown := [each for each in boxes if not (each.box.is_size_known or each.box.is_breakbulk)]:
        problems.notes.append(
            f"These have a size code that is not known, and are taken as high cubes or more: {_named(unknown)}."
        )
    problems.doubts += _doubts(boxes, file.name)
    problems.doubts += _of_another_ship(message.ship, vessel, file.name)
    problems.doubts += _of_her_stacks(vessel.container_stacks, vessel)
    if message.is_amendment:
        reason = f"{file.name} says that it amends another plan. Check that it has all that is on board."
        problems.doubts.append(Doubt("part-plan", file.name, reason))
    weights, side_view = as_weights(boxes, vessel)
    return BayPlan(file.name, tuple(boxes), tuple(side_view)), weights, problems


def _named(boxes: Sequence[StowedBox]) -> str:
    return "; ".join(each.box.name for each in boxes[:3]) + (f" and {len(boxes) - 3} more" if len(boxes) > 3 else "")


def _doubts(boxes: Sequence[StowedBox], plan: str) -> Iterator[Doubt]:
    if found := [each for each in boxes if each.box.is_breakbulk]:
        reason = (
            f"A bay plan does not give the centre or the size of breakbulk, so it is taken to be a box on its cell: "
            f"{_named(found)}. Check that against the stowage plan."
        )
        yield Doubt("breakbulk", plan, reason)
    boxes = [each for each in boxes if not each.box.is_breakbulk]
    if found := [each for each in boxes if each.empty_below]:
        reason = (
            f"These stand above empty cells: {_named(found)}. Boxes may be missing from the plan, or its tiers may "
            "not start where those of her table of stacks do."
        )
        missing = [each._replace(vcg_m=each.vcg_m - HIGH_CUBE_M * (each.empty_below + 1) / 2) for each in found]
        yield Doubt("empty-cells", plan, reason, _adding(missing, lambda each: each.empty_below * each.box.mass_t))
    if found := [each for each in boxes if each.box.cell.bay % 2 and each.box.length_m >= FORTY_FEET_M]:
        reason = f"These are 40 ft or longer, but are in 20 ft bays: {_named(found)}. Check their cells."
        yield Doubt("long-box", plan, reason)
    if found := [each for each in boxes if each.box.mass_t < LEAST_TARE_T]:
        reason = f"These weigh less than an empty box: {_named(found)}. Get their weights from the terminal."
        yield Doubt("box-weight", plan, reason, _adding(found, lambda _: LADEN_T))
    if found := [each for each in boxes if each.box.mass_t > MOST_GROSS_T]:
        reason = f"These weigh more than a box can: {_named(found)}. Get their weights from the terminal."
        yield Doubt("heavy-box", plan, reason)
    if found := [each for each in boxes if each.box.bundled and each.box.mass_t < MOST_TARE_T]:
        reason = f"These are bundles with the weight of one flat: {_named(found)}."
        yield Doubt("bundle-weight", plan, reason, _adding(found, lambda each: each.box.bundled * each.box.mass_t))


def _adding(boxes: Sequence[StowedBox], mass_t: Callable[[StowedBox], float]) -> Callable[[Condition], Condition]:
    """The reading in which there is this much more at each of these boxes, and in its stack."""
    more = [Weight(e.box.name, mass_t(e), e.stack.lcg_m, e.stack.tcg_m, e.vcg_m, ends_m=e.ends_m) for e in boxes]
    in_stacks = [each._replace(box=each.box._replace(mass_t=mass_t(each))) for each in boxes]

    def read(condition: Condition) -> Condition:
        plan = condition.bay_plan
        heavier = replace(plan, boxes=(*plan.boxes, *in_stacks)) if plan else None
        return replace(condition, shifts=(*condition.shifts, *more), bay_plan=heavier)

    return read


def _of_her_stacks(stacks: Stacks, vessel: Vessel) -> Iterator[Doubt]:
    """Signs that her table is measured otherwise than her file says."""
    every = [stack for own in stacks.by_place.values() for stack in own]
    first, last = min(every, key=lambda each: each.foot), max(every, key=lambda each: each.foot)
    faults = {}
    if sum(each.tcg_m * (1 if each.foot.row % 2 else -1) for each in every if each.foot.row) < 0:
        faults["rows"] = "has the odd rows to port, but a bay plan has them to starboard. Check the sign of its TCGs"
    if last.foot.bay > first.foot.bay + 1 and last.lcg_m > first.lcg_m:
        faults["bays"] = "numbers the bays from aft, but a bay plan does from forward. Check the sign of its LCGs"
    if stack := next((e for e in every if abs(e.lcg_m / vessel.length_bp_m - 0.5) > 0.5 + OVERHANG), None):
        faults["origin"] = f"has bay {stack.foot.bay:02d} beyond her ends. Check the origin of its LCGs"
    decks = [(space, space.ends_m) for space in vessel.spaces if space.is_deck and space.ends_m]
    for stack in (each for each in every if each.foot.is_on_deck):
        floors_m = [
            deck.floor_m
            for deck, (aft_m, fwd_m) in decks
            if aft_m < stack.lcg_m < fwd_m and abs(stack.tcg_m - deck.centre[1]) < (deck.breadth_m or 0.0) / 2
        ]
        if stack.bottom_m < min(floors_m, default=0.0) - HATCH_PLAY_M:
            faults["heights"] = f"has bay {stack.foot.bay:02d} lower than the deck that bears it. Check its heights"
    return (Doubt("stack-table", subject, f"Her table of stacks {fault}.") for subject, fault in faults.items())


def _of_another_ship(named: str, vessel: Vessel, plan: str) -> Iterator[Doubt]:
    own = vessel.imo if re.fullmatch(r"[0-9]{7}", named) else vessel.call_sign
    if named and own and re.sub(r"\W", "", named).upper() != re.sub(r"\W", "", own).upper():
        yield Doubt(
            "another-ship", plan, f"{plan} is the plan of {named[:20]}, and she is {own}. Check that it is hers."
        )
