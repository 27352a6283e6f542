"""Hull strength as JSON. Hogging, and more weight than buoyancy aft of the section, are positive."""

from typing import Any

from stabcheck.strength.girder import Girder


def strength_json(girder: Girder | None) -> dict[str, Any] | None:
    if girder is None:
        return None
    shear, moment, frames = girder.shear, girder.moment, girder.data.frames
    shear_percents, moment_percents = shear.percents, moment.percents

    def point(place: int) -> dict[str, Any]:
        return {
            "x_m": float(shear.xs_m[place]),
            "shear_kn": float(shear.values[place]),
            "moment_knm": float(moment.values[place]),
            "shear_percent": float(shear_percents[place]),
            "moment_percent": float(moment_percents[place]),
        }

    return {
        "limits": girder.waters,
        "points": [{"frame": frames[n] if frames else None, **point(at)} for n, at in enumerate(girder.read_outs)],
        "worst_shear": point(shear.worst),
        "worst_moment": point(moment.worst),
    }
