"""Parts the rows under a table's headers into figures, titles and totals."""

import re
from dataclasses import dataclass, field

from stabcheck.inputs.numbers import is_number
from stabcheck.inputs.problems import Problems, quoted
from stabcheck.inputs.tables import headers
from stabcheck.inputs.tables.grid import GridRow
from stabcheck.inputs.tables.heading import Heading
from stabcheck.inputs.tables.spec import Layout

_STATES_A_TRIM = re.compile(r"(?i)\btrim\w*[\s:=(\[]*(c?m[)\]][\s:=]*)?[-+−]?\d|\b(even|level) keel")
_TOTAL = re.compile(r"(?i)(sub[ -]?|grand )?(totals?|sum|ukupno|итого|всего|σύνολο|σ)\b")


@dataclass
class Body:
    """`trims` holds, for each row, the title that last stated a trim. `totals` count the rows above them."""

    rows: list[GridRow] = field(default_factory=list)
    trims: list[str | None] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    totals: list[tuple[int, GridRow]] = field(default_factory=list)


def read_body(heading: Heading, layout: Layout, problems: Problems) -> Body:
    sheet, body = heading.sheet, Body()
    titles = sheet.rows[: heading.start]
    repeats = {_gist(row) for row in heading.rows}
    page_titles = {re.sub(r"page \d+( ?(of|/) ?\d+)?", "", " ".join(_gist(row))) for row in titles} | {""}
    figure_indices = [column.index for column in heading.columns if column.name != layout.label_column]
    body.remarks += [" ".join(filter(None, row.cells)) for row in titles]
    trim = next((text for text in (*body.remarks[::-1], sheet.name or "") if _STATES_A_TRIM.search(text)), None)
    held: list[GridRow] = []
    for row in sheet.rows[heading.end :]:
        first = row.cell(figure_indices[0])
        if layout.has_totals and any(_TOTAL.match(cell) for cell in row.cells):
            body.totals.append((len(body.rows), row))
            continue
        if not first[:1].isdigit():
            text = " ".join(filter(None, row.cells))
            if _gist(row) in repeats or re.fullmatch(r"[-=_+|:* ]{3,}", text) or _TOTAL.match(text):
                continue
            if _is_remark(row, layout):
                body.remarks.append(text)
                if _STATES_A_TRIM.search(text):
                    trim = text
                elif re.sub(r"page \d+( ?(of|/) ?\d+)?", "", headers.folded(text)) not in page_titles:
                    held.append(row)
                continue
        for stray in held:
            message = (
                f"has the text {quoted(' '.join(filter(None, stray.cells)))} among its figures. Correct the row, or "
                "delete it."
            )
            problems.add(sheet.place(stray), message)
        held = []
        body.rows.append(row)
        body.trims.append(trim)
    if not body.rows:
        problems.add(sheet.place(heading.rows[0]), f"the {layout.title} has no rows under its headers.")
    elif sheet.delimiter:
        _check_widths(heading, body.rows, problems)
    return body


def _gist(row: GridRow) -> tuple[str, ...]:
    return tuple(headers.folded(cell) for cell in row.cells if cell)


def _is_remark(row: GridRow, layout: Layout) -> bool:
    """Mostly words. A row typed with the wrong separator is one cell too, but mostly figures."""
    text = " ".join(row.cells)
    parts = re.findall(r"[^\s;,|]+", text)
    if layout.has_totals:
        # In a list of cargo, a name with no figures may be a parcel whose mass is missing.
        return False
    if _STATES_A_TRIM.search(text) and sum(map(is_number, row.cells)) <= 1:
        return True
    is_one_text = sum(map(bool, row.cells)) == 1 or not any(map(is_number, row.cells))
    return (
        is_one_text and len(parts) > 1 and sum(map(is_number, parts)) < max(2, len(parts) / 2) and not is_number(text)
    )


def _check_widths(heading: Heading, rows: list[GridRow], problems: Problems) -> None:
    """In a text file, a cell too many or too few moves the figures after it into the wrong columns."""
    sheet, width = heading.sheet, max(len(row.cells) for row in heading.rows)
    # Letters such as P and S may stand in a last column that has no header.
    lengths = [
        len(r.cells) - (len(r.cells) == width + 1 and r.cells[-1].upper() in ("A", "F", "P", "S", "C", "CL"))
        for r in rows
    ]
    full = [row for row, length in zip(rows, lengths, strict=True) if length == width]
    ends_in_figures = 2 * len(full) > len(rows) and all(is_number(row.cells[width - 1]) for row in full[:20])
    for row, length in zip(rows, lengths, strict=True):
        if length > width:
            remedy = "Look for a stray separator, or a decimal comma in a comma-separated file."
        elif length < width and (ends_in_figures or sheet.delimiter in (" ", "  ")):
            remedy = "A figure or a separator is missing, and a blank is not zero."
        else:
            continue
        problems.add(sheet.place(row), f"has {length} cell{'s' * (length > 1)} under {width} headers. {remedy}")
    # Between commas, 49,3 is two cells, and an empty column of remarks has room for the one too many.
    if sheet.delimiter == "," and all(column.index != width - 1 for column in heading.columns):
        spilt = [row for row in full if is_number(row.cells[width - 1])]
        for row in spilt if 2 * len(spilt) < len(rows) else ():
            if split := re.search(r"(?:^|,)(-?[0-9]+,[0-9]+)(?:,|$)", ",".join(row.cells)):
                problems.add(
                    sheet.place(row),
                    f"has a figure in the last column, where other rows have none. If {quoted(split[1])} is one "
                    "number, write it with a point. If not, clear the last cell or put a word in it.",
                )
