"""Finds the sheet, the delimiter and the way round in which a file holds a table."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from stabcheck.inputs.sheets.grid import DELIMITERS, GridRow, Sheet, split_rows
from stabcheck.inputs.sheets.workbook import is_workbook, read_workbook
from stabcheck.inputs.tables import headers, titles
from stabcheck.inputs.tables.heading import ROWS_SEARCHED, Heading, find_heading
from stabcheck.inputs.tables.spec import Layout
from stabcheck.inputs.texts import size_limits
from stabcheck.inputs.texts.decoding import decode
from stabcheck.inputs.texts.problems import Place, Problems, quoted
from stabcheck.inputs.texts.source import InputFile
from stabcheck.model.phrases import suggestion

# No draught comes near this, so figures across the top that are all greater are displacements.
BEYOND_ANY_DRAUGHT = 120


def locate(
    file: InputFile,
    layout: Layout,
    mapping: Mapping[str, str],
    sheet: str | None,
    owner: Sequence[str],
    notes: Problems,
) -> list[Heading]:
    """One heading, or one for each sheet if each is named for a trim. `owner` is a tank's or a hold's id and name."""
    if not is_workbook(file):
        if sheet:
            raise Place(file.label).error("is a text file, so it has no sheets. Remove 'sheet'.")
        return [_in_text(file.label, decode(file, notes), layout, mapping)]
    sheets = {name: each for name, each in read_workbook(file).items() if each.rows}
    listing = quoted(" | ".join(sheets), 400)
    if sheet:
        names = [name for name in sheets if headers.folded(name) == headers.folded(sheet)]
        if not names:
            raise Place(file.label).error(
                f"has no sheet {quoted(sheet)} with cells. {suggestion(sheet, sheets) or f'It has {listing}.'}"
            )
    else:
        names = _owned(list(sheets), owner) or list(sheets)
    if not names:
        raise Place(file.label).error(f"is empty, but should hold the {layout.title}.")
    found = [_either_way_round(sheets[name], layout, mapping) for name in names]
    whole = [heading for heading in found if not heading.missing]
    # Among several sheets, one that is not named for this tank serves only if its rows name their tanks.
    is_nobodys = owner and whole and len(names) > 1 and all(c.name != layout.label_column for c in whole[0].columns)
    if len(whole) <= 1 and not is_nobodys:
        best = max(found, key=lambda heading: heading.rank[:2])
        return [best, *(each for each in found if each is not best and _is_for_a_trim(each) and _is_for_a_trim(best))]
    if "trim_m" in layout.names and not owner and all(map(_is_for_a_trim, whole)):
        return [heading for heading in found if not heading.missing or _is_for_a_trim(heading)]
    whose = f" of {owner[0]}" if owner else ""
    raise Place(file.label).error(
        f"has several sheets that could be the {layout.title}{whose}: {listing}. Name one with 'sheet', or each "
        "trim's under 'trims'."
    )


def _owned(names: list[str], owner: Sequence[str]) -> list[str]:
    """The sheets that are named for a tank or hold. Its id comes before its name, which others may share."""
    if not owner:
        return []
    id_, title = (re.escape(headers.folded(text)) for text in owner)
    for pattern in (
        rf"(tank |hold )?{id_}",
        rf".*\({id_}\)|{id_} {title}",
        title,
        rf"(tank |hold )?{id_} \W*\w{{3}}.*",
    ):
        if found := [name for name in names if re.fullmatch(pattern, headers.folded(name))]:
            return found
    return []


def _is_for_a_trim(heading: Heading) -> bool:
    texts = (heading.sheet.name or "", *(" ".join(row.cells) for row in heading.sheet.rows[: heading.start]))
    return any(map(titles.states_a_trim, texts))


def _in_text(label: str, text: str, layout: Layout, mapping: Mapping[str, str]) -> Heading:
    start = "\n".join(line[:20_000] for line in text.split("\n", ROWS_SEARCHED + 8)[: ROWS_SEARCHED + 8])
    if re.match(r"(?i)\s*<(\?xml|!doctype|html|table)", start):
        raise Place(label).error("is a web page or XML, whatever its name. Open it, and save it as xlsx or CSV.")
    scores = {}
    for delimiter in DELIMITERS:
        sample = Sheet(label, list(split_rows(label, start, delimiter, on_trial=True)), delimiter=delimiter)
        if not sample.rows:
            continue
        heading = _either_way_round(sample, layout, mapping)
        widths = [len(row.cells) for row in heading.sheet.rows[heading.end : heading.end + 5]]
        fits = 2 * widths.count(len(heading.texts)) > len(widths)
        # If no delimiter finds the columns, the one that parts the most cells shows the headers best.
        parted = max(len(row.cells) for row in sample.rows) if heading.missing and delimiter.strip(" ") else 0
        scores[delimiter] = (-len(heading.missing), fits, len(heading.columns), parted)
        if fits and not heading.missing:
            break
    delimiter = max(scores, key=scores.__getitem__, default=",")
    if not (rows := list(split_rows(label, text, delimiter))):
        raise Place(label).error(f"is empty, but should hold the {layout.title}.")
    return _either_way_round(Sheet(label, rows, delimiter=delimiter), layout, mapping)


def _either_way_round(sheet: Sheet, layout: Layout, mapping: Mapping[str, str]) -> Heading:
    heading = find_heading(sheet, layout, mapping)
    # A table of soundings on its side would take its soundings for trims.
    may_turn = not layout.has_totals and not (layout.series == "trim" and not layout.label_column)
    if not heading.missing or len(sheet.rows) > size_limits.TABLE_COLUMNS or not may_turn:
        return heading
    turned = sheet.turned()
    if not turned.rows:
        return heading
    if layout.series == "heel":
        turned = _with_corner_named(turned)
    other = find_heading(turned, layout, mapping)
    # Any table that begins with draughts has, when turned, a row that looks like angles. Words lie under it.
    has_figures = any(re.match(r"[-+−]?[\d.]", row.cell(0)) for row in turned.rows[other.end :])
    if other.rank[:2] <= heading.rank[:2] or not has_figures:
        return heading
    # The titles that were left behind may state the trim or the units.
    above = [row for row in sheet.rows if row.line < turned.turned_lines[0]]
    turned = replace(turned, rows=[*above, *turned.rows])
    return replace(other, sheet=turned, start=other.start + len(above), end=other.end + len(above))


def _with_corner_named(turned: Sheet) -> Sheet:
    """Cross curves with their angles down the side may say only "Heel" in the corner."""
    corner, *angles = turned.rows[0].cells
    across = [row.cells[0] for row in turned.rows[1:]]
    if not across or {name for name, _ in headers.meanings(corner)} - {"heel_deg", "angle_deg"}:
        return turned
    if all(re.search(r"\d ?m$", cell) for cell in across):
        corner = "draught_m"
    elif all(re.search(r"\d ?t$", cell) for cell in across):
        corner = "displacement_t"
    elif all(
        re.fullmatch(r"\d{3,}([.,]\d+)?", cell) and int(re.split("[.,]", cell)[0]) > BEYOND_ANY_DRAUGHT
        for cell in across
    ):
        corner = "displacement"
    return replace(turned, rows=[GridRow(turned.rows[0].line, [corner, *angles]), *turned.rows[1:]])
