"""Refuses headers that lack a column, have it twice, or would let the table mean something else."""

import re
from collections.abc import Iterator, Mapping

from stabcheck.inputs.problems import Problems, quoted
from stabcheck.inputs.tables.grid import column_letters
from stabcheck.inputs.tables.headers import folded
from stabcheck.inputs.tables.heading import Column, Heading
from stabcheck.inputs.tables.spec import Layout

# Other columns are ignored, but without one of these the table would still read.
_NEAR_MISSES = {
    "trim_m": r"(?!.*(moment|mom\b|change|cm trim|corr))(.* )?trim\b|tr\b",
    "tank": r"tank\b(?!.*(name|vol|cap))",
    "fsm_tm": r"fsm|free surf",
}
_NEARLY_AN_ANGLE = r"(kn|ms|gz)[ _]*\d|-?\d|.*\d ?(°|deg)"
# A word over a header can make it another quantity.
_OTHER_QUANTITY = {
    "draught_m": r"aft|fwd|fore|forward|ap|fp",
    "displacement_t": r"fw|f\.w\.?|fresh( water)?",
    "km_m": r"long\.?|longitudinal",
    "inertia_m4": r"long\.?|longitudinal",
    "fsm_tm": r"long\.?|longitudinal",
}


def check_heading(heading: Heading, layout: Layout, mapping: Mapping[str, str], problems: Problems) -> None:
    faults = [*_missing(heading, layout, mapping), *_twice(heading)]
    faults = faults or [*_ignored(heading, layout), *_qualified(heading, mapping)]
    for fault in faults:
        problems.add(heading.sheet.place(heading.sheet.rows[heading.start]), fault)


def _missing(heading: Heading, layout: Layout, mapping: Mapping[str, str]) -> Iterator[str]:
    if not heading.missing:
        return
    wanted = ", ".join(" or ".join(f"'{name}'" for name in any_of) for any_of in heading.missing)
    wanted = wanted.replace("'kn_m' or 'ms_m' or 'gz_m'", "two or more angles, such as 'KN 30'")
    to_write = ", ".join(f'{any_of[0].replace("kn_m", "kn_30")}: "its header"' for any_of in heading.missing)
    lost = "".join(f" No header is {quoted(mapping[n[0]])}." for n in heading.missing if n[0] in mapping)
    found = quoted(" | ".join(filter(None, heading.texts or heading.sheet.rows[0].cells)), 400)
    yield (
        f"the {layout.title} has no column for {wanted}.{lost} Its headers are {found}. "
        f"Beside its 'file', write  columns: {{{to_write}}}"
    )


def _twice(heading: Heading) -> Iterator[str]:
    seen: dict[str, Column] = {}
    for column in heading.columns:
        if (first := seen.setdefault(column.name, column)) is not column:
            name, one, other = column.name.removesuffix(".0"), column_letters(first.index), column_letters(column.index)
            yield (
                f"has two columns that could be '{name}': {quoted(first.header)} in column {one} and "
                f"{quoted(column.header)} in column {other}. Remove one, or choose with  "
                f'columns: {{{name}: "column {one}"}}'
            )


def _ignored(heading: Heading, layout: Layout) -> Iterator[str]:
    names = {column.name for column in heading.columns}
    names |= {"fsm_tm"} if "inertia_m4" in names else set()
    series = [column for column in heading.columns if column.at is not None]
    near = {name: pattern for name, pattern in _NEAR_MISSES.items() if name in layout.names and name not in names}
    if layout.series == "heel" and series:
        near["kn_30"] = _NEARLY_AN_ANGLE
    taken = {column.header for column in series}
    for index, text in heading.spare.items():
        for name in (name for name, pattern in near.items() if re.match(pattern, folded(text)) and text not in taken):
            yield f'the column {quoted(text)} would be ignored. Rename it, or map it:  columns: {{{name}: "{text}"}}'
        is_among_series = bool(series) and min(c.index for c in series) < index < max(c.index for c in series)
        if is_among_series and not text and any(row.cell(index) for row in heading.sheet.rows[heading.end :]):
            yield f"column {column_letters(index)} has figures but no header. Give its {layout.series}."


def _qualified(heading: Heading, mapping: Mapping[str, str]) -> Iterator[str]:
    for column in (c for c in heading.columns if c.name in _OTHER_QUANTITY and c.name not in mapping):
        for row in heading.sheet.rows[max(heading.start - 1, 0) : heading.end]:
            if re.fullmatch(_OTHER_QUANTITY[column.name], folded(word := row.cell(column.index))):
                yield (
                    f"{quoted(column.header)} stands under {quoted(word)}, so it may not be '{column.name}'. Name the "
                    f'right column:  columns: {{{column.name}: "column {column_letters(column.index)}"}}'
                )
