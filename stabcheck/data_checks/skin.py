"""Tanks that lie outside her hull. Either the tank is misplaced, or the hull is, as when it is end for end."""

from collections.abc import Iterator
from functools import lru_cache

from stabcheck.data_checks.finding import Finding, of_table
from stabcheck.model.condition import Doubt
from stabcheck.model.editions import Correction
from stabcheck.model.shape import Shape
from stabcheck.model.tank import Tank
from stabcheck.model.vessel import Vessel

# A box that stands for a tank at her bilge has its corner outside her.
MOST_OUTSIDE = 0.10


def outside_the_skin(tank: Tank, vessel: Vessel) -> Iterator[Finding]:
    if vessel.hull is None or Correction.TANKS_IN_HULL not in vessel.edition:
        return
    if (share := _share(tank, vessel.hull, vessel.depth_m)) > MOST_OUTSIDE:
        part = f"{100 * share:.0f}% of" if tank.shape or tank.box else "The centre of"
        yield of_table(
            tank.calibration,
            f"{part} tank {tank.id}, {tank.name}, lies outside her hull. Check its place, and that the hull is not end "
            "for end. 'stabcheck vessel check -o' draws both.",
        )


def tanks_outside(vessel: Vessel) -> Iterator[Doubt]:
    """One tank, or one pair, may be misplaced. With more it is likelier the hull, on which every condition rests."""
    outside = [tank for tank in vessel.tanks if vessel.booklet is None and any(outside_the_skin(tank, vessel))]
    if len({round(tank.centre[0]) for tank in outside}) > 1:
        ids = [tank.id for tank in outside]
        reason = f"Tanks {', '.join(ids)} lie outside her hull, which may be end for end or out of place."
        yield Doubt(
            "tanks-outside-hull", "", f"{reason} 'stabcheck vessel check -o' draws both.", can_be_confirmed=False
        )


@lru_cache(maxsize=1024)
def _share(tank: Tank, hull: Shape, depth_m: float) -> float:
    from stabcheck.geometry.inside import share_outside
    from stabcheck.geometry.mesh import box_mesh

    x_m, y_m, z_m = tank.centre
    box = tank.box
    long_m, across_m, up_m = (box.length_m / 2, box.breadth_m / 2, box.height_m / 2) if box else (0.01, 0.01, 0.01)
    body = box_mesh((x_m - long_m, y_m - across_m, z_m - up_m), (x_m + long_m, y_m + across_m, z_m + up_m))
    return share_outside(tank.shape or Shape(body.vertices, body.faces), hull, depth_m)
