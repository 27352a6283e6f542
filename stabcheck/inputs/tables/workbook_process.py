"""Reads a workbook from standard input, and prints its cells as JSON.

It runs as a process of its own, with a cap on memory, because a workbook of a few kilobytes can ask its
reader for gigabytes, and a damaged one can crash it. So it imports nothing of stabcheck.
"""

import io
import json
import re
import sys
import zipfile
from contextlib import suppress

_ERROR_CELL = re.compile(rb'(<(?:\w+:)?c\b[^<>]{0,200}? t=")e"')
_UNSAVED_FORMULA = re.compile(
    rb'<((?:\w+:)?)c\b[^<>]{0,200}?\b(r="\w+")(?![^<>]*t="str")[^<>]{0,200}><\1f\b[^<>]{0,200}(?:/>|>[^<]*</\1f>)'
    rb"(?:<\1v ?/>|<\1v></\1v>)?</\1c>"
)
_MANY_FILLED_ROWS = re.compile(rb'number-rows-repeated="\d{4,}"[^<>]{0,200}><[^<>]{0,200}value-type=')


class TooLarge(Exception):
    pass


def with_errors_as_text(data: bytes, most_bytes: int) -> bytes:
    """The reader gives a blank for an error and for a formula that was never computed. Neither is one."""
    if not data.startswith(b"PK"):
        return data
    patched = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(patched, "w") as target:
        for name in (name for name in source.namelist() if name.endswith((".xml", ".rels", "mimetype"))):
            with source.open(name) as stream:
                part = stream.read(most_bytes + 1)
            if (most_bytes := most_bytes - len(part)) < 0:
                raise TooLarge
            part = _ERROR_CELL.sub(rb'\1str"', part).replace(b' office:string-value=""', b"")
            if b"f>" in part or b"f " in part:
                part = _UNSAVED_FORMULA.sub(rb'<\1c \2 t="str"><\1v>=formula with no saved value</\1v></\1c>', part)
            target.writestr(name, part)
    return patched.getvalue()


def sheets_of(data: bytes, most_bytes: int, most_cells: int, most_text: int) -> dict[str, list[list[object]]]:
    from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum

    data = with_errors_as_text(data, most_bytes)
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    except CalamineError:
        # The reader gives no cause when it refuses an ods for its size.
        if _MANY_FILLED_ROWS.search(data):
            raise TooLarge from None
        raise
    sheets: dict[str, list[list[object]]] = {}
    for about in (about for about in workbook.sheets_metadata if about.typ == SheetTypeEnum.WorkSheet):
        sheet = workbook.get_sheet_by_name(about.name)
        last_row, last_column = sheet.end or (0, 0)
        if (most_cells := most_cells - (last_row + 1) * (last_column + 1)) < 0:
            raise TooLarge
        rows = sheet.to_python(skip_empty_area=False)
        sheets[about.name] = [[cell if type(cell) in (int, float) else str(cell) for cell in row] for row in rows]
        if (most_text := most_text - sum(len(cell) for row in rows for cell in row if isinstance(cell, str))) < 0:
            raise TooLarge
    return sheets


def main() -> None:
    most_bytes, most_cells, most_text, most_memory = map(int, sys.argv[1:])
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_AS, (most_memory, most_memory))
    try:
        sys.stdout.write(json.dumps(sheets_of(sys.stdin.buffer.read(), most_bytes, most_cells, most_text)))
    except (TooLarge, MemoryError):
        sys.exit(3)


if __name__ == "__main__":
    main()
