"""Where her draughts are read."""

from typing import Annotated

from stabcheck.inputs.conventions import Axes
from stabcheck.inputs.texts.problems import Place
from stabcheck.inputs.texts.schema import Entry, Number, number_between
from stabcheck.model.observed import DraughtMarks


class DraughtMarksEntry(Entry):
    aft_m: Number
    mid_m: Number | None = None
    fwd_m: Number
    keel_m: Annotated[float, number_between(0, 3)] = 0.0


def read_marks(entry: DraughtMarksEntry, axes: Axes, label: str) -> DraughtMarks:
    mid_m = axes.length_m / 2 if entry.mid_m is None else axes.x(entry.mid_m)
    marks = DraughtMarks(axes.x(entry.aft_m), mid_m, axes.x(entry.fwd_m), entry.keel_m)
    if any(abs(x_m / axes.length_m - share) > 0.2 for x_m, share in ((marks.aft_m, 0), (mid_m, 0.5), (marks.fwd_m, 1))):
        raise Place(label, entry.line()).error(
            "the draught marks are not near her ends and midships. Give where they are along her: "
            f"{axes.in_words.partition(',')[0].replace('LCG', 'x')}."
        )
    return marks
