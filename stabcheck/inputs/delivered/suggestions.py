"""What the data suggests for the blanks, and why. None of it is ever filled in."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from stabcheck.data_checks.tanks import PORT_NAMES, STARBOARD_NAMES
from stabcheck.inputs.delivered.found import Delivery, Found, Kind
from stabcheck.inputs.tables.titles import kgs_in
from stabcheck.model.table import Array
from stabcheck.model.tank import Content

# The first that matches counts.
_CONTENTS = {
    Content.OTHER: r"sludge|bilge|sewage|drain|waste|dirty|slop|шлам|льял|сточ|гряз",
    Content.CARGO: r"cargo|crude",
    Content.BALLAST: r"ballast|балласт|\b(w ?b|b ?w|s ?w)(?![a-z])",
    Content.FRESH_WATER: r"(fresh|potable|drinking) ?water|пресн|\bf ?w(?![a-z])",
    Content.DIESEL_OIL: r"diesel|gas ?oil|газойл|дизел|\b(m ?)?[dg] ?o(?![a-z])",
    Content.LUBE_OIL: r"\blub|масл|\bl ?o(?![a-z])",
    Content.FUEL_OIL: r"fuel|топлив|мазут|\b([hi] ?)?f ?o(?![a-z])",
}
_FORE_PEAK = re.compile(r"(?i)fore ?peak|форпик|\bf\.? ?p(t|\b)")
_AFT_PEAK = re.compile(r"(?i)aft(er)? ?peak|ахтерпик|\ba\.? ?p(t|\b)")
# A centre nearer the centreline than this tells nothing of a side.
_OFF_CENTRE_M = 0.2


def content_in(words: str) -> Content | None:
    text = re.sub(r"[._/-]", " ", words.casefold())
    return next((content for content, pattern in _CONTENTS.items() if re.search(pattern, text)), None)


def suggestions(delivery: Delivery) -> dict[str, str]:
    """By key of the vessel file: a value, and the reason for it."""
    tanks = [tank for tank in delivery.of(Kind.TANK) if "lcg_m" in tank.numbers]
    upright = next((each for each in delivery.of(Kind.HYDROSTATICS) if each.numbers), None)
    found = dict((*_x(upright, tanks), *_y(tanks), *_trim(upright, tanks), *_pole(delivery.of(Kind.CROSS_CURVES))))
    for key in dict.fromkeys(key for each in delivery.found for key in each.conventions):
        stated = {each.conventions[key]: each.where for each in delivery.found if key in each.conventions}
        found[key] = ", but ".join(f"{value}, as a header in {where} says" for value, where in stated.items())
    for hull in (hull for hull in delivery.of(Kind.HULL)[:1] if hull.extent_m):
        size = " × ".join(f"{each:.5g}" for each in hull.extent_m)
        found["length_bp_m"] = f"nothing, but {hull.where} measures {size} overall, in its own units"
    return found


def _when_full(tank: Found, name: str) -> float:
    return float(tank.numbers[name][tank.numbers["volume_m3"].argmax()])


def _x(upright: Found | None, tanks: Sequence[Found]) -> Iterator[tuple[str, str]]:
    peaks = [[_when_full(t, "lcg_m") for t in tanks if peak.search(t.name)] for peak in (_FORE_PEAK, _AFT_PEAK)]
    is_forward = bool(np.mean(peaks[0]) > np.mean(peaks[1])) if all(peaks) else None
    if is_forward is not None:
        way, than = ("forward", "greater") if is_forward else ("aft", "less")
        yield "x_positive", f"{way}, since LCG is {than} in the fore peak than in the aft peak"
    if upright:
        middle_m = float(np.median(upright.numbers["lcb_m"]))
        # A ship is some four to eight times as long as the cube root of her displacement.
        is_near_zero, reason = (
            abs(middle_m) < upright.numbers["displacement_t"].max() ** (1 / 3),
            f"LCB is about {middle_m:.1f} m",
        )
    elif len(tanks) >= 5:
        low_m, high_m = (pick(_when_full(tank, "lcg_m") for tank in tanks) for pick in (min, max))
        middle_m, reason = (low_m + high_m) / 2, f"her tanks lie from {low_m:.1f} to {high_m:.1f} m"
        is_near_zero = abs(middle_m) < (high_m - low_m) / 4
    else:
        return
    end = "aft" if (middle_m > 0) == (is_forward is not False) else "forward"
    proviso = ", if x is positive forward" if is_forward is None and not is_near_zero else ""
    yield "x_origin", f"{'midships' if is_near_zero else f'{end}_perpendicular'}, since {reason}{proviso}"


def _y(tanks: Sequence[Found]) -> Iterator[tuple[str, str]]:
    votes = []
    for tank in tanks:
        port, starboard = (
            any(side.search(text) for text in (tank.name, tank.id)) for side in (PORT_NAMES, STARBOARD_NAMES)
        )
        if port != starboard and abs(tcg_m := _when_full(tank, "tcg_m")) > _OFF_CENTRE_M:
            votes.append(starboard == (tcg_m > 0))
    if 2 * sum(votes) != len(votes):
        side, count = ("starboard", sum(votes)) if 2 * sum(votes) > len(votes) else ("port", votes.count(False))
        yield "y_positive", f"{side}, by the TCG of {count} of the {len(votes)} tanks that are named for a side"


def _trim(upright: Found | None, tanks: Sequence[Found]) -> Iterator[tuple[str, str]]:
    if upright and (change := _change_with_trim(upright, "displacement_t", "lcb_m")):
        way, moves = ("stern", "falls") if change < 0 else ("bow", "grows")
        yield "trim_positive", f"{way}, since LCB {moves} as the trim grows, if x is positive forward"
        return
    levels = ((tank, name) for tank in tanks for name in ("sounding_m", "ullage_m") if name in tank.numbers)
    changes = list({tank: _change_with_trim(tank, name, "volume_m3") for tank, name in levels}.values())
    less, more = sum(change < 0 for change in changes), sum(change > 0 for change in changes)
    if less != more:
        way, holds = ("stern", "less") if less > more else ("bow", "more")
        reason = f"at one level {max(less, more)} of {less + more} tanks hold {holds} as the trim grows"
        yield "trim_positive", f"{way}, since {reason}, if their sounding pipes are aft"


def _change_with_trim(table: Found, key: str, name: str) -> float:
    """From the least trim to the greatest, halfway up the table."""
    numbers = table.numbers
    trims_m: Array = numbers.get("trim_m", np.zeros(numbers[key].size))

    def at(trim_m: float) -> float:
        rows = np.flatnonzero(trims_m == trim_m)
        rows = rows[np.argsort(numbers[key][rows])]
        return float(np.interp(np.median(numbers[key]), numbers[key][rows], numbers[name][rows]))

    return at(trims_m.max()) - at(trims_m.min())


def _pole(cross_curves: Sequence[Found]) -> Iterator[tuple[str, str]]:
    for table in cross_curves[:1]:
        if table.lever == "kn":
            yield "assumed_kg_m", "0, since the levers are headed KN"
        elif stated := next(kgs_in(table.words), None):
            yield "assumed_kg_m", f"{stated[1]:g}, since {table.where} says '{' '.join(stated[0].split())[:60]}'"
