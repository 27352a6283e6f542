"""The tables of her loading manual: lightship distribution, Bonjean curves, and limits of shear and moment."""

import re
from dataclasses import replace
from typing import Annotated, Literal

import numpy as np

from stabcheck.inputs.tables.columns import Columns
from stabcheck.inputs.tables.ordering import require_between
from stabcheck.inputs.tables.reader import TableReader
from stabcheck.inputs.tables.spec import BY_FILE_NAME, Layout, TableEntry
from stabcheck.inputs.texts.problems import Problems, quoted
from stabcheck.inputs.texts.schema import Entry, Word
from stabcheck.model.strength import Bonjean, LimitLine, Limits, StrengthData, Waters
from stabcheck.model.table import Array, Table
from stabcheck.strength.bonjean import from_rows

# Her read-out points must reach to within this share of her length from each end.
REACH = 0.25
# A frame's place in two tables may differ by this much through rounding.
SAME_PLACE_M = 0.06
# Of stations times the draughts at which any of them is given.
MOST_AREAS = 2_000_000

_LINES = ("shear_positive_kn", "shear_negative_kn", "hogging_knm", "sagging_knm")
_FRAME, _X = ("frame", r"(frame|fr)(no|nr|number|#)?"), ("x_m", r"(x|distance|position)")
_COLUMNS = {waters: tuple(f"{waters}_{name}" for name in _LINES) for waters in Waters}

DISTRIBUTION = Layout(
    "lightship distribution",
    required=(("aft_m",), ("fwd_m",), ("mass_t",)),
    optional=("lcg_m",),
    own_headers=(("aft_m", "(x)?(aft|from)"), ("fwd_m", "(x)?(fwd|fore|forward|to)")),
    may_be_blank=("lcg_m",),
    added_up=("mass_t",),
)
BONJEAN = Layout(
    "table of Bonjean curves",
    required=(("x_m",), ("draught_m",), ("area_m2",)),
    own_headers=(_X, ("area_m2", "section(al)?area")),
)
FRAMES = Layout("frame table", required=(("frame",), ("x_m",)), label_column="frame", own_headers=(_FRAME, _X))
LIMITS = Layout(
    "table of strength limits",
    required=(("x_m", "frame"), *((name,) for name in _COLUMNS[Waters.SEA])),
    optional=_COLUMNS[Waters.HARBOUR],
    label_column="frame",
    own_headers=(_FRAME, _X),
    may_be_blank=(*_COLUMNS[Waters.SEA], *_COLUMNS[Waters.HARBOUR]),
    of_limits=True,
)


class StrengthEntry(Entry):
    lightship: Annotated[TableEntry, BY_FILE_NAME]
    limits: Annotated[TableEntry, BY_FILE_NAME]
    bonjean: Annotated[TableEntry, BY_FILE_NAME] | None = None
    frames: Annotated[TableEntry, BY_FILE_NAME] | None = None
    shear_positive: Annotated[Literal["weight_aft", "buoyancy_aft"], Word]


def read_strength(entry: StrengthEntry, folder: TableReader, *, has_hull: bool) -> StrengthData:
    problems, sign = Problems(), 1 if entry.shear_positive == "weight_aft" else -1
    with problems.gathering():
        lightship = _distribution(entry.lightship, folder)
    with problems.gathering():
        if entry.bonjean is None and not has_hull:
            raise folder.place(entry).error("'strength' needs her 'bonjean' curves, since she has no 'hull'. Add them.")
        bonjean = _bonjean(entry.bonjean, folder) if entry.bonjean else None
    with problems.gathering():
        columns, frames = _read_outs(entry, folder)
        sea, harbour = (_limits(columns, waters, sign, folder.axes.length_m) for waters in Waters)
    problems.raise_if_any()
    assert sea is not None
    return StrengthData(lightship, columns.table(LIMITS.title), frames, sea, harbour, sign, bonjean)


def _along_her(entry: TableEntry, layout: Layout, folder: TableReader) -> Columns:
    """With each place turned to our axes."""
    columns, axes = folder.table(entry, layout), folder.axes.with_own(entry.conventions)
    places = {name: axes.x(columns.numbers[name]) for name in ("x_m", "aft_m", "fwd_m") if name in columns.numbers}
    for name, places_m in places.items():
        for row in (row for row in (places_m.argmin(), places_m.argmax()) if axes.is_beyond_ends(places_m[row])):
            raise columns.place(row).error(f"{columns.named(name)} is {axes.outside_the_ship}.")
    return columns.with_numbers({**columns.numbers, **places})


def _distribution(entry: TableEntry, folder: TableReader) -> Table:
    columns, problems = _along_her(entry, DISTRIBUTION, folder), Problems()
    aft_m, fwd_m, masses_t = (columns.numbers[name] for name in ("aft_m", "fwd_m", "mass_t"))
    lcgs_m = columns.numbers.get("lcg_m", np.full(aft_m.size, np.nan))
    lcgs_m = np.where(np.isnan(lcgs_m), (aft_m + fwd_m) / 2, lcgs_m)
    require_between(columns, "mass_t", 0, np.inf, problems)
    for row in np.flatnonzero(aft_m > fwd_m)[:1]:
        message = f"{columns.named('aft_m')} lies forward of {columns.named('fwd_m')}. Check both, and her conventions."
        problems.add(columns.place(row), message)
    for row in np.flatnonzero((aft_m <= fwd_m) & ((lcgs_m < aft_m) | (lcgs_m > fwd_m))):
        problems.add(
            columns.place(row), f"{columns.named('lcg_m')} is not between the ends of its row. Check all three."
        )
    if not masses_t.any():
        problems.add(columns.header, "the lightship distribution has no mass. Fill it in.")
    problems.raise_if_any()
    return columns.with_numbers({**columns.numbers, "lcg_m": lcgs_m}).table(DISTRIBUTION.title)


def _bonjean(entry: TableEntry, folder: TableReader) -> Bonjean:
    columns, problems = _along_her(entry, BONJEAN, folder), Problems()
    require_between(columns, "area_m2", 0, np.inf, problems)
    xs_m, draughts_m = np.unique(columns.numbers["x_m"]), np.union1d(columns.numbers["draught_m"], 0.0)
    if xs_m.size < 2 or draughts_m.size < 2 or xs_m.size * draughts_m.size > MOST_AREAS:
        raise columns.header.error(
            f"has {xs_m.size} stations and {draughts_m.size} draughts. Give a row for each draught at each station."
        )
    places_m, own_m, areas_m2 = (columns.numbers[name] for name in ("x_m", "draught_m", "area_m2"))
    order = np.lexsort((own_m, places_m))
    for at in np.flatnonzero(~np.diff([places_m[order], own_m[order]]).any(axis=0) & (np.diff(areas_m2[order]) != 0)):
        problems.add(
            columns.place(order[at + 1]),
            f"has the station and draught of line {columns.lines[order[at]]}, but another area. Correct one of them.",
        )
    problems.raise_if_any()
    return from_rows(places_m, own_m, areas_m2, columns.table(BONJEAN.title))


def _read_outs(entry: StrengthEntry, folder: TableReader) -> tuple[Columns, tuple[str, ...]]:
    """Her table of limits from aft, with the place of each row, and its frames if it names them."""
    columns = _along_her(entry.limits, LIMITS, folder)
    _refuse_other_waters(entry.limits, columns)
    frames, xs_m = columns.labels, columns.numbers.get("x_m")
    if frames and entry.frames:
        by_frame_m = _places_m(columns, _along_her(entry.frames, FRAMES, folder))
        for row in np.flatnonzero(np.abs(by_frame_m - (by_frame_m if xs_m is None else xs_m)) > SAME_PLACE_M):
            raise columns.place(row).error(f"frame {frames[row]} is not where the frame table has it. Check both.")
        xs_m = by_frame_m
    if xs_m is None:
        raise folder.place(entry, "limits").error(
            "her limits go by frame alone. Under 'strength', add 'frames': a table of 'frame' and 'x_m'."
        )
    order = np.argsort(xs_m, kind="stable")
    columns = columns.with_numbers({**columns.numbers, "x_m": xs_m}).rows(order)
    for row in np.flatnonzero(np.diff(xs_m[order]) == 0):
        raise columns.place(row + 1).error(f"is at the same place as line {columns.lines[row]}. Keep one.")
    return columns, tuple(frames[row] for row in order) if frames else ()


def _refuse_other_waters(entry: TableEntry, columns: Columns) -> None:
    """Headers that name no waters are for sea, unless the table as a whole may be for others."""
    name, words = _COLUMNS[Waters.SEA][-1], {*columns.words} - {*columns.headers.values()}
    if name in entry.columns or "sea" in columns.headers[name].casefold():
        return
    for text in (*sorted(words), re.split(r"[/\\]", columns.file)[-1]):
        if re.search(r"(?i)harbou?r|(?<![a-z])port(?![a-z])|flood", text):
            raise columns.header.error(f"says {quoted(text)}. Begin the header of each limit with 'Sea' or 'Harbour'.")


def _places_m(limits: Columns, table: Columns) -> Array:
    places_m: dict[str, float] = {}
    for row, (frame, x_m) in enumerate(zip(table.labels, table.numbers["x_m"].tolist(), strict=True)):
        if places_m.setdefault(frame.casefold(), x_m) != x_m:
            raise table.place(row).error(f"gives frame {frame} a second place. Keep one.")
    for row, frame in enumerate(limits.labels):
        if frame.casefold() not in places_m:
            raise limits.place(row).error(f"frame {quoted(frame)} is not in the frame table. Add it there.")
    return np.array([places_m[frame.casefold()] for frame in limits.labels])


def _limits(columns: Columns, waters: Waters, shear_sign: int, length_m: float) -> Limits | None:
    lacking = [name for name in _COLUMNS[waters] if name not in columns.numbers]
    if len(lacking) == len(_LINES):
        return None
    if lacking:
        raise columns.header.error(f"has limits for {waters}, but no column '{lacking[0]}'. Give all four, or none.")
    up, down, hogging, sagging = (_line(columns, name, length_m) for name in _COLUMNS[waters])
    limits = Limits(up, down, hogging, sagging)
    return limits if shear_sign > 0 else replace(limits, shear_positive_kn=down, shear_negative_kn=up)


def _line(columns: Columns, name: str, length_m: float) -> LimitLine:
    """A manual may give shear at some points and moment at others."""
    given = columns.rows(~np.isnan(columns.numbers[name]))
    xs_m, sizes = given.numbers["x_m"], np.abs(given.numbers[name])
    if not (xs_m <= REACH * length_m).any() or not (xs_m >= (1 - REACH) * length_m).any():
        raise columns.header.error(
            f"{columns.named(name)} is not given near both her ends. Give every read-out point of her manual, "
            "measured as her LCGs are."
        )
    for row in np.flatnonzero(sizes[1:-1] == 0) + 1 if sizes.any() and sizes.size > 2 else np.flatnonzero(sizes == 0):
        raise given.place(row).error(f"{columns.named(name)} is 0. Give the limit, or leave the cell blank.")
    return LimitLine(xs_m, sizes)
