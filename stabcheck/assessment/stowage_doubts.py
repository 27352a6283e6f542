"""Cargo whose size is not given, and which could overload a deck or hide the sea (safety rule 7)."""

import ast
from collections.abc import Iterator, Sequence

from stabcheck.model.condition import Doubt
from stabcheck.rules.results import Result, Status
from stabcheck.stability.state import State
from stabcheck.strength.footprints import LEAST_SIDE_M
from stabcheck.strength.local_loads import area_loads
from stabcheck.strength.visibility import BOTTOM_HEAVY, visibility, visibility_over


def results_on(results: Sequence[Result], *quantities: str) -> list[Result]:
    """Those that rest on any of these quantities, in their own expressions or through a value of their set."""

    def rests_on(result: Result) -> bool:
        own = (getattr(result.criterion, side, None) for side in ("attained", "required"))
        expressions = (*own, *(step.expression for step in result.trace.steps))
        nodes = (node for each in expressions if each for node in ast.walk(each.tree))
        return any(isinstance(node, ast.Name) and node.id in quantities for node in nodes)

    parts = (part for result in results for part in result.with_parts())
    return [
        part for part in parts if part.scope and not set(quantities).isdisjoint(part.scope.asked) and rests_on(part)
    ]


def stowage_doubts(state: State, results: Sequence[Result]) -> Iterator[Doubt]:
    vessel = state.condition.vessel
    for result in results_on(results, "blind_distance") if vessel.bridge else ():
        if result.status in (Status.PASS, Status.FAIL):
            yield from _no_outline(state, result.margin or 0.0)
    if any(space.most_load_t_m2 for space in vessel.spaces):
        for result in results_on(results, "area_load_percent"):
            if result.status in (Status.PASS, Status.FAIL):
                yield from _no_footprint(state, result.required or 0.0)


def _no_outline(state: State, margin_m: float) -> Iterator[Doubt]:
    """It is also said of a failure, which the stow's true size may undo."""
    found = visibility(state)
    worst = found if margin_m < 0 else visibility_over(state, BOTTOM_HEAVY)
    if worst.obstacle.is_estimated and worst.blind_distance_m - found.blind_distance_m > margin_m:
        reason = (
            f"{worst.obstacle.name} may hide too much of the sea from the bridge. Give its top above the baseline "
            "('top_m') and its ends ('aft_m', 'fwd_m'). Mark a mast or crane 'narrow: yes', and stores 'kind: other'."
        )
        yield Doubt("no-outline", worst.obstacle.name, reason, can_be_confirmed=False)


def _no_footprint(state: State, most_percent: float) -> Iterator[Doubt]:
    """The heaviest may stand on the least of footprints, where the load is greatest already."""
    for row in area_loads(state):
        heaviest = max(row.loose, key=lambda each: each.mass_t, default=None)
        if heaviest and 100 * (row.load + heaviest.mass_t / LEAST_SIDE_M**2) / row.limit > most_percent:
            reason = (
                f"It is not known how much of {row.name} is covered by {heaviest.name}"
                f"{f' and {len(row.loose) - 1} more' if len(row.loose) > 1 else ''}, so it may be overloaded. "
                "Give the footprint ('aft_m', 'fwd_m', 'breadth_m')."
            )
            yield Doubt("no-footprint", row.name, reason, can_be_confirmed=False)
