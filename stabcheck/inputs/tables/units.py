"""The unit of each column: from its header, or from the file that names the table."""

import re
from collections.abc import Mapping, Sequence

from stabcheck.inputs.problems import Place, quoted
from stabcheck.inputs.tables import headers
from stabcheck.inputs.tables.heading import Column

_SPEAKS_OF_OTHER_UNITS = re.compile(
    r"(?i)\b(feet|foot|ft|inch(es)?|long tons?|lt|imperial|in (cm|mm|centimet\w+|millimet\w+))\b"
)


class Units:
    """A column that names no unit is metric, unless anything in the table suggests otherwise."""

    def __init__(
        self,
        stated: Mapping[str, str],
        columns: Sequence[Column],
        remarks: Sequence[str],
        named_at: Place,
        place: Place,
    ) -> None:
        self._stated, self._place = stated, place
        self._system = stated.get("others", "").casefold()
        if self._system not in ("", "metric", "imperial"):
            raise named_at.error("'units' must be metric, imperial, or units by column, such as {sounding_m: cm}.")
        hints = [column.header for column in columns if headers.is_imperial(column.unit)]
        self._hint = next(iter([*hints, *filter(_SPEAKS_OF_OTHER_UNITS.search, remarks)]), None)

    def factor(self, column: Column) -> float:
        """What the column's figures are multiplied by."""
        name = column.name.partition("@")[0]
        units = headers.UNITS[headers.ending_of(name) or "deg"]
        stated = self._stated.get(name, self._stated.get("levers") if name.startswith(("kn_", "ms_", "gz_")) else None)
        unit = column.unit if stated is None else headers.unit_in(stated) or stated
        if len(units) > 1 and (not unit or "tons" in unit):
            if self._hint and not self._system:
                raise self._place.error(
                    f"the unit of {quoted(column.header)} is in doubt, since the table also has {quoted(self._hint)}. "
                    "Beside its 'file', write 'units: imperial' or 'units: metric'."
                )
            is_imperial = self._system == "imperial"
            unit = unit.replace("tons", "lt" if is_imperial else "t") or list(units)[is_imperial]
        # "MT" is metric tonnes as a mass, and metre-tonnes as a moment.
        unit = "tm" if unit == "t" and name == "fsm_tm" else unit or "deg"
        if unit not in units:
            raise self._place.error(
                f"{quoted(column.header)} is read as '{name}', whose unit cannot be {quoted(unit)}. If it is that "
                "column, "
                f"give one of {', '.join(units)} with  units: {{{name}: …}}. If not, name the right one under "
                "'columns'."
            )
        return units[unit]
