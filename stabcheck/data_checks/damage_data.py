"""All the findings on her data for damage stability, and those that one condition rests on."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from weakref import WeakKeyDictionary

from stabcheck.damage.cases import residuals
from stabcheck.data_checks import compartments, damage_cases
from stabcheck.data_checks.finding import Finding
from stabcheck.data_checks.skin import outside_the_skin
from stabcheck.data_checks.tanks import faults_of
from stabcheck.data_checks.whole_hull import faults_of_hull
from stabcheck.model.condition import Condition, Doubt
from stabcheck.model.damage import Compartment, DamageData
from stabcheck.model.tank import Tank
from stabcheck.model.vessel import Vessel

# One is enough to bar a pass, and `vessel check` lists the rest.
MOST_SHOWN = 5
# The kinds that her own file can confirm begin with one of these.
OF_HER_DATA = ("hull-", "space-", "low-permeability", "tank-in-space", "no-mirror", "opening-far")


@dataclass(frozen=True)
class _Faults:
    """A doubt `of_tanks` counts only while there is liquid in that tank."""

    doubts: tuple[Doubt, ...]
    of_tanks: Mapping[Tank, Doubt]
    errors: tuple[Finding, ...]
    overlaps: tuple[str, ...]


_FOUND: WeakKeyDictionary[DamageData, _Faults] = WeakKeyDictionary()


def damage_findings(empty_ship: Condition, file: str) -> Iterator[Finding]:
    """`file` is the vessel file. Errors in her tanks, and in her tables against her hull, are told elsewhere."""
    vessel = empty_ship.vessel
    if not (vessel.hull and (damage := vessel.damage)):
        return
    found, flooded = _faults(vessel, damage), _flooded(damage)
    dry = (space for space in damage.compartments if space not in flooded and not (space.tank and space.tank.shape))
    of_dry = [each for space in dry for each in compartments.doubts_of_space(space, vessel)]
    for doubt in (*found.doubts, *found.of_tanks.values(), *of_dry):
        if not empty_ship.confirms(doubt):
            is_error = not doubt.adverse and doubt not in of_dry
            yield Finding(is_error, file, None, f"{doubt.reason} [{doubt.id}]")
    remarks = (
        *found.overlaps,
        *compartments.uncovered(vessel.hull, damage),
        *damage_cases.remarks_on_cases(vessel, damage, {d.subject for d in found.doubts if d.kind == "no-mirror"}),
        *damage_cases.openings_inside(vessel, damage),
    )
    yield from (Finding(False, file, None, remark) for remark in remarks)


def damage_errors(condition: Condition) -> tuple[Finding, ...]:
    return found.errors if (found := _under(condition)) else ()


def damage_doubts(condition: Condition) -> list[Doubt]:
    if (found := _under(condition)) is None:
        return []
    doubts = [*found.doubts, *(each for tank, each in found.of_tanks.items() if condition.fill_of(tank).volume_m3)]
    barring = [each for each in doubts if not each.adverse and not condition.confirms(each)]
    return [each for each in doubts if each not in barring[MOST_SHOWN:]]


def _under(condition: Condition) -> _Faults | None:
    """Nothing rests on this data unless a criterion has had her cases worked out."""
    damage = condition.vessel.damage
    return _faults(condition.vessel, damage) if damage and residuals in condition.worked_out else None


def _flooded(damage: DamageData) -> set[Compartment]:
    return {space for case in damage.cases for space in case.floods}


def _faults(vessel: Vessel, damage: DamageData) -> _Faults:
    if damage in _FOUND:
        return _FOUND[damage]
    # With no tables, every condition has the doubts about her hull already.
    doubts, errors = faults_of_hull(vessel) if vessel.booklet else ([], [])
    flooded, shared, harmless = _flooded(damage), compartments.overlaps(damage), []
    for (small, large), share in shared.items():
        words = compartments.overlap_in_words(small, large, share)
        if case := next((each for each in damage.cases if small in each.floods and large in each.floods), None):
            reason = f"{words} Damage case {case.id} would flood that part twice."
            doubts.append(Doubt("spaces-overlap", f"{small.id} {large.id}", reason, can_be_confirmed=False))
        else:
            harmless.append(words)
    for space in (each for each in damage.compartments if each in flooded):
        doubts += compartments.doubts_of_space(space, vessel)
        if tank := space.tank:
            errors += (each for each in (*faults_of(tank, vessel), *outside_the_skin(tank, vessel)) if each.is_error)
    doubts += (*damage_cases.missing_mirrors(damage), *damage_cases.far_from_their_spaces(vessel, damage, flooded))
    of_tanks = dict(compartments.tanks_in_compartments(vessel, damage, flooded, shared))
    _FOUND[damage] = _Faults(tuple(doubts), of_tanks, tuple(errors), tuple(harmless))
    return _FOUND[damage]
