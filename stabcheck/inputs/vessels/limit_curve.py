"""A ship's approved limit curve."""

import numpy as np

from stabcheck.inputs.tables.ordering import by_trim, require_between
from stabcheck.inputs.tables.reader import TableReader
from stabcheck.inputs.tables.spec import Layout, TableEntry
from stabcheck.inputs.texts.problems import Problems
from stabcheck.inputs.texts.schema import NotNegative
from stabcheck.model.vessel import LimitCurve

LIMIT_CURVE = Layout("limit curve", (("draught_m",), ("minimum_gm_m", "maximum_kg_m")), ("trim_m",))
# SOLAS II-1/5-1.4: one line serves for trims within this share of the length.
TRIM_OF_ONE_LINE = 0.005


class LimitCurveEntry(TableEntry):
    most_trim_by_stern_m: NotNegative | None = None
    most_trim_by_head_m: NotNegative | None = None


def read_limit_curve(entry: LimitCurveEntry, folder: TableReader) -> LimitCurve:
    columns, problems = folder.table(entry, LIMIT_CURVE), Problems()
    require_between(columns, "minimum_gm_m", 0, np.inf, problems)
    require_between(columns, "maximum_kg_m", 0, np.inf, problems)
    # No hull has a KM this high: it is that of two thin floats at her sides. A slipped decimal point gets there.
    draughts_m = np.maximum(columns.numbers["draught_m"], 1e-9)
    highest_m = draughts_m + folder.axes.breadth_m**2 / (2 * draughts_m)
    for row in np.flatnonzero(columns.numbers.get("maximum_kg_m", draughts_m) > highest_m):
        kg_m = columns.numbers["maximum_kg_m"][row]
        problems.add(
            columns.place(row),
            f"{columns.named('maximum_kg_m')} is {kg_m:g}, far above her metacentre. Check the figure.",
        )
    table = by_trim(columns, LIMIT_CURVE.title, ("draught_m",), problems)
    problems.raise_if_any()
    reach_m = TRIM_OF_ONE_LINE * folder.axes.length_m if len(table.trims_m) == 1 else 0.0
    least_m = table.trims_m[0] - reach_m if entry.most_trim_by_head_m is None else -entry.most_trim_by_head_m
    most_m = table.trims_m[-1] + reach_m if entry.most_trim_by_stern_m is None else entry.most_trim_by_stern_m
    return LimitCurve(table, least_m, most_m)
