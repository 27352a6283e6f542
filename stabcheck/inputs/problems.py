"""Gathers faults, so that the user hears of all of them at once."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from stabcheck.inputs.limits import PROBLEMS_SHOWN_PER_FILE
from stabcheck.model.errors import InputError, Problem


@dataclass(frozen=True)
class Place:
    file: str
    line: int | None = None

    def error(self, message: str) -> InputError:
        return InputError(Problem(self.file, self.line, message))


class Problems:
    """Also holds `notes`: things worth a warning that do not stop the calculation."""

    def __init__(self) -> None:
        self.notes: list[str] = []
        self._found: dict[Problem, None] = {}

    def __len__(self) -> int:
        return len(self._found)

    def add(self, place: Place, message: str) -> None:
        self._found[Problem(place.file, place.line, message)] = None

    @contextmanager
    def gathering(self) -> Iterator[None]:
        """Keep the problems of an `InputError` raised inside, and go on."""
        try:
            yield
        except InputError as error:
            self._found |= dict.fromkeys(error.problems)

    def raise_if_any(self) -> None:
        if not self._found:
            return
        counts = Counter(problem.file for problem in self._found)
        shown: list[Problem] = []
        for file, count in counts.items():
            in_file = sorted((p for p in self._found if p.file == file), key=lambda p: p.line or 0)
            shown += in_file[:PROBLEMS_SHOWN_PER_FILE]
            if count > PROBLEMS_SHOWN_PER_FILE:
                shown.append(Problem(file, None, f"and {count - PROBLEMS_SHOWN_PER_FILE} more problems."))
        raise InputError(*shown)


def quoted(text: str, longest: int = 60) -> str:
    return f"'{text}'" if len(text) <= longest else f"'{text[:longest]}…'"
