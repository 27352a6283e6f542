"""Every stage of every damage case, to each side that counts."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, fields, replace

import numpy as np

from stabcheck.damage.flooding import Flooding, final_stage, intermediate_stage
from stabcheck.damage.heeling import Track, followed, hull_of
from stabcheck.damage.holed_hull import HoledHull, Position
from stabcheck.damage.residual import Residual
from stabcheck.model.condition import Condition
from stabcheck.model.damage import Compartment
from stabcheck.model.errors import VesselLacks
from stabcheck.model.vessel import Side
from stabcheck.stability.state import State

# An exact point is added to a curve at her angle of rest, unless it has one this near.
NEAR_DEG = 0.05


@dataclass(frozen=True)
class DamagedState(State):
    """Its GZ curve is the residual one, to either side. Her other figures are those of the intact ship."""

    residual: Residual = field(kw_only=True)


def damaged_states(state: State, only: Collection[tuple[str, float]] | None = None) -> list[DamagedState]:
    """In the order of her cases. `only` names those that are wanted, each by its `Flooding.key`."""
    moment_tm = state.raised_m * state.loading.total.mass_t
    chosen = (
        each for each in state.once(residuals, lambda: residuals(state)) if only is None or each.flooding.key in only
    )
    intact = {each.name: getattr(state, each.name) for each in fields(State) if each.name != "sides"}
    return [
        DamagedState(**intact, sides=dict.fromkeys(Side, residual.heeling), residual=residual)
        for residual in (each.raised(moment_tm) for each in chosen)
    ]


def residuals(state: State) -> list[Residual]:
    """As she is loaded, whatever trial of KG the state is in."""
    condition, damage = state.condition, state.condition.vessel.damage
    if damage is None:
        raise VesselLacks("The vessel file has no damage cases ('damage'). With only tables, use 'limit-curve-damage'.")
    if not damage.cases:
        raise VesselLacks("The vessel file lists no 'cases' under 'damage'. Add those of her damage stability booklet.")
    if not damage.openings:
        raise VesselLacks("Damage stability needs her 'openings' under 'downflooding', the weathertight ones too.")
    intact = replace(state.loading.total, vcg_m=state.loading.total.vcg_m - state.raised_m)
    finals = _heeled(condition, [final_stage(case, condition, intact, state.free_surface) for case in damage.cases])
    at_rest = _at_rest(condition, [each for each in finals if not each.fate])
    # Upright, she has the same floodwater whichever side is judged.
    amounts = {(each.flooding, each.heel_deg): floodwater_m3 for each, (_, floodwater_m3) in at_rest.items()}
    stages = [
        intermediate_stage(final, number / (damage.stages + 1), condition, floodwater_m3)
        for (final, _), floodwater_m3 in amounts.items()
        for number in range(1, damage.stages + 1)
    ]
    found = [*_heeled(condition, stages), *(at_rest[each][0] if each in at_rest else each for each in finals)]
    order = {case: number for number, case in enumerate(damage.cases)}
    return sorted(found, key=lambda each: (order[each.flooding.case], each.flooding.progress))


def _heeled(condition: Condition, floodings: Sequence[Flooding]) -> list[Residual]:
    """To the side that she is pushed to. Then to the other too, if she is within a degree of upright, or lolls."""
    upright = followed(condition, [(each, Side.STARBOARD) for each in floodings], steps=1)
    low = followed(condition, [(t.flooding, Side.PORT if (t.gz_m > 0).any() else Side.STARBOARD) for t in upright])
    unsure = [track for track in low if track.gz_m.size > 1 and not track.gz_m[0] < track.gz_m[1] < 0]
    high = map(_as_she_rests, followed(condition, [(each.flooding, Side(-each.side.value)) for each in unsure]))
    return [Residual.along(condition.vessel, track) for track in (*low, *high) if track]


def _as_she_rests(high: Track) -> Track | None:
    """With no GM she may loll away from her list too. If GZ never turns negative on that side, she cannot."""
    gz_m = high.gz_m
    if gz_m.size < 2 or gz_m[0] <= 0 or gz_m[1] > gz_m[0]:
        return high
    falling = gz_m[: np.append(np.diff(gz_m) > 0, True).argmax() + 1]
    if falling[-1] > 0:
        return None
    # The little that is positive before she falls over is no range of stability.
    falling = np.minimum(falling, np.linspace(0.0, falling[-1], falling.size))
    return replace(high, gz_m=np.append(falling, gz_m[falling.size :]))


def _at_rest(
    condition: Condition, finals: Sequence[Residual]
) -> dict[Residual, tuple[Residual, dict[Compartment, float]]]:
    """Each solved once more, at the very heel that its curve gives, with the floodwater in each space."""
    if not finals:
        return {}
    density_t_m3 = condition.water_density_t_m3
    body = HoledHull(hull_of(condition.vessel), [each.flooding for each in finals], density_t_m3)
    starts = [
        [
            np.interp(each.equilibrium_deg, each.track.heels_deg, column)
            for column in (each.track.trims, each.track.levels)
        ]
        for each in finals
    ]
    trims, levels = np.array(starts).T.copy()
    at = Position(trims, levels, np.zeros(len(body.parts)))
    moments = body.settle(np.arange(len(finals)), np.radians([each.heel_deg for each in finals]), at)
    floodwater_m3: list[dict[Compartment, float]] = [{} for _ in finals]
    for (space, row), volume_m3 in zip(body.parts, body.floodwater_m3.tolist(), strict=True):
        floodwater_m3[row][space] = volume_m3
    found = {}
    for row, each in enumerate(finals):
        track, heel_deg, exact = each.track, each.equilibrium_deg, each
        if np.isfinite(moments[row]) and np.abs(track.heels_deg - heel_deg).min() > NEAR_DEG:
            gz_m = each.side.value * moments[row] * density_t_m3 / each.flooding.displacement_t
            exact = Residual.along(each.vessel, track.with_point(heel_deg, gz_m, at.trims[row], at.levels[row]))
        found[each] = replace(exact, floodwater_m3=sum(floodwater_m3[row].values())), floodwater_m3[row]
    return found
