"""All the findings on a vessel, and those errors that a given condition rests on."""

from collections.abc import Iterator

from stabcheck.model.table import ROUND_OFF, Table, TrimmedTable
from stabcheck.model.tank import Fill, FreeSurfaceChoice
from stabcheck.model.vessel import Vessel
from stabcheck.rules.soundness.booklet import contradictions
from stabcheck.rules.soundness.columns import level_of, slips_in
from stabcheck.rules.soundness.finding import Finding
from stabcheck.rules.soundness.tanks import faults_of
from stabcheck.stability.state import State, known


def trimmed_tables(vessel: Vessel) -> list[TrimmedTable]:
    booklet = vessel.booklet
    tables = (booklet.hydrostatics, booklet.cross_curves.table, vessel.downflooding, vessel.deck_edge)
    windage = [TrimmedTable((0.0,), (vessel.windage,))] if isinstance(vessel.windage, Table) else []
    return [*(table for table in tables if isinstance(table, TrimmedTable)), *windage]


def _contradictions(vessel: Vessel) -> tuple[Finding, ...]:
    return contradictions(vessel.booklet, vessel.length_bp_m, vessel.breadth_m, vessel.depth_m)


def findings(vessel: Vessel) -> list[Finding]:
    by_trim = [*trimmed_tables(vessel), *(tank.soundings_by_trim for tank in vessel.tanks if tank.soundings_by_trim)]
    tables = [table for trimmed in by_trim for table in trimmed.tables]
    tables += [*(tank.typed_table for tank in vessel.tanks), *(part for space in vessel.spaces for part in space.parts)]
    slips = (finding for table in tables for finding in slips_in(table))
    tanks = (finding for tank in vessel.tanks for finding in faults_of(tank, vessel))
    return list({str(finding): finding for finding in (*_contradictions(vessel), *slips, *tanks)}.values())


def errors_under(state: State) -> list[Finding]:
    vessel, flotation = state.condition.vessel, known(state.flotation)
    found = [finding for finding in _contradictions(vessel) if finding.table is None]
    for trimmed in trimmed_tables(vessel) if flotation else ():
        assert flotation is not None
        levels = {
            "draught_m": flotation.draught_mid_m,
            "displacement_t": flotation.volume_m3 * vessel.booklet.cross_curves.water_density_t_m3,
        }
        for table in trimmed.around(flotation.trim_m):
            own = (*slips_in(table), *(finding for finding in _contradictions(vessel) if finding.table is table))
            found += (finding for finding in own if _reaches(finding, levels[level_of(table)]))
    for fill in state.condition.fills:
        found += _under_fill(fill, vessel)
    used = {weight.space_id for weight in state.condition.weights}
    found += (
        finding for space in vessel.spaces if space.id in used for part in space.parts for finding in slips_in(part)
    )
    return [finding for finding in found if finding.is_error]


def _reaches(finding: Finding, level: float) -> bool:
    return finding.reach[0] + ROUND_OFF < level < finding.reach[1] - ROUND_OFF or _is_at_row(finding, level)


def _is_at_row(finding: Finding, level: float) -> bool:
    table = finding.table
    return (
        table is not None
        and finding.row is not None
        and abs(table.columns[level_of(table)][finding.row] - level) < 1e-6
    )


def _under_fill(fill: Fill, vessel: Vessel) -> Iterator[Finding]:
    tank = fill.tank
    if fill.volume_m3 == 0 and fill.free_surface is not FreeSurfaceChoice.MAXIMUM:
        return
    yield from faults_of(tank, vessel)
    level = tank.at_volume(level_of(tank.calibration), fill.volume_m3)
    # The greatest inertia is taken from every row.
    yield from (each for each in slips_in(tank.typed_table) if _reaches(each, level) or each.column == "inertia_m4")
    if tank.soundings_by_trim and fill.is_by_level:
        yield from (finding for table in tank.soundings_by_trim.tables for finding in slips_in(table))
