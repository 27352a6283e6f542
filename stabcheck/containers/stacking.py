"""Stands each box on those under it, and weighs each stack."""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache

from stabcheck.model.containers import BayPlan, Box, Cell, Stack, Stacks, StowedBox

HIGH_CUBE_M = 2.895
MOST_SHOWN = 5


def stowed(boxes: Iterable[Box], stacks: Stacks, refuse: Callable[[Box, str], None]) -> list[StowedBox]:
    """A 40 ft box stands on the higher of the two 20 ft stacks under it."""
    found: list[StowedBox] = []
    uppermost: dict[tuple[int, int, bool], StowedBox] = {}
    places: dict[Cell, Stack | None] = {}
    for box in sorted(boxes, key=lambda each: (each.cell.tier, each.is_breakbulk)):
        cell = box.cell
        if (stack := stack_at(cell, stacks, places)) is None:
            refuse(box, "is in a cell that she does not have. Check the plan, and her table of stacks")
            continue
        slots = [(bay, cell.row, cell.is_on_deck) for bay in cell.odd_bays]
        under = [each for slot in slots if (each := uppermost.get(slot)) and each.box.cell.tier >= stack.foot.tier]
        if not box.is_breakbulk and (other := next((e.box for e in under if e.box.cell.tier == cell.tier), None)):
            refuse(box, f"takes the same place as {other.name}. Get a corrected plan")
            continue
        empty = max(0, (cell.tier - max((each.box.cell.tier + 2 for each in under), default=stack.foot.tier)) // 2)
        floor_m = max([stack.bottom_m, *(each.bottom_m + each.box.height_m for each in under)])
        bottom_m = floor_m + empty * HIGH_CUBE_M
        found.append(
            StowedBox(box, stack, bottom_m, bottom_m + stacks.vcg_share * (box.height_m + box.over_m[2]), empty)
        )
        uppermost |= dict.fromkeys(() if box.is_breakbulk else slots, found[-1])
    return found


def stack_at(cell: Cell, stacks: Stacks, between: dict[Cell, Stack | None]) -> Stack | None:
    """An even bay that is not listed lies between its neighbours, and is kept in `between`."""
    if (listed := _listed(cell, stacks)) or cell.bay % 2:
        return listed
    fore, aft = (_listed(cell._replace(bay=bay), stacks) for bay in cell.odd_bays)
    if not (fore and aft):
        return None
    foot = cell._replace(tier=max(fore.foot.tier, aft.foot.tier))
    centre_m = ((fore.lcg_m + aft.lcg_m) / 2, (fore.tcg_m + aft.tcg_m) / 2)
    return between.setdefault(foot, Stack(foot, *centre_m, max(fore.bottom_m, aft.bottom_m)))


def _listed(cell: Cell, stacks: Stacks) -> Stack | None:
    for stack in reversed(stacks.by_place.get((cell.bay, cell.row), ())):
        if stack.foot.tier <= cell.tier and stack.foot.is_on_deck == cell.is_on_deck:
            return stack
    return None


@lru_cache(maxsize=4)
def heaviest(plan: BayPlan, stacks: Stacks) -> list[tuple[Stack, float]]:
    """Those that use most of their limits, with their loads."""
    loads_t = stack_loads(plan.boxes, stacks).items()
    return sorted(loads_t, key=lambda pair: (-round(pair[1] / (pair[0].most_t or 1.0), 9), pair[0].foot))[:MOST_SHOWN]


def stack_loads(boxes: Sequence[StowedBox], stacks: Stacks) -> dict[Stack, float]:
    """What counts against each limit.

    A 40 ft stack counts the 20 ft boxes under it. If it has no limit of its own, all its weight counts against that of
    each 20 ft stack that it spans, since it stands on only half of their corners.
    """
    own_t: dict[Stack, float] = {}
    for each in boxes:
        own_t[each.stack] = own_t.get(each.stack, 0.0) + each.box.mass_t
    loads_t = dict(own_t)
    for stack in (stack for stack in own_t if not stack.foot.bay % 2):
        for half in filter(None, (_listed(stack.foot._replace(bay=bay), stacks) for bay in stack.foot.odd_bays)):
            if stack.most_t:
                loads_t[stack] += own_t.get(half, 0.0)
            else:
                loads_t[half] = loads_t.get(half, 0.0) + own_t[stack]
    return {stack: mass_t for stack, mass_t in loads_t.items() if stack.most_t}
