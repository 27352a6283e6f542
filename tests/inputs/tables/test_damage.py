"""Damaged and swollen files give a result or a refusal, and nothing else."""

import random
from contextlib import suppress

import pytest

from stabcheck.inputs.case import CaseReader
from stabcheck.inputs.texts import size_limits
from stabcheck.model.errors import InputError
from tests.inputs.samples import ANGLES, CONDITION, CURVES, FILES, HYDROSTATICS, TANKS
from tests.inputs.tables.files import as_text, grid, ods, repacked, rows_of, turned, xls, xlsx
from tests.inputs.tables.forms import FORMS
from tests.inputs.tables.swollen import WORKBOOKS

SCRAPS = [
    *'\n\t,;|" -.0#°/\\(F\0',
    "",
    "1e999",
    "nan",
    "Trim 1",
    "\nTrim 1 m\n",
    "Heel",
    "KN",
    "Total",
    "ft",
    "٣",
    "²",
    "\n\n",
]


def damaged(data, chance):
    for _ in range(chance.randint(1, 3)):
        at = chance.randrange(len(data) + 1)
        scrap = chance.choice(
            [chance.choice(SCRAPS).encode(), chance.randbytes(1), data[chance.randint(0, at) : at][:60]]
        )
        data = data[:at] + scrap + data[at + chance.choice([0, 0, 1, len(scrap), 9, 60]) :]
    return data


def result_or_refusal(ship, name, data):
    ship.write(name, data)
    with suppress(InputError):
        CaseReader().read(CONDITION).assess()


@pytest.mark.parametrize("name", [HYDROSTATICS, CURVES, ANGLES, TANKS])
def test_damaged_text(ship, name):
    chance = random.Random(name)
    forms = [FILES[name], turned(grid(name)), *(form for form in FORMS[name].values() if isinstance(form, list | str))]
    for _ in range(60):
        form = chance.choice(forms)
        text = form if isinstance(form, str) else as_text(form, chance.choice(",;\t "))
        result_or_refusal(ship, name, damaged(text.encode(), chance))


@pytest.mark.parametrize("save", [xlsx, xls, ods])
def test_damaged_workbooks(ship, save):
    chance, book = random.Random(1), save({"Trim 0": rows_of("Box", grid(HYDROSTATICS))})
    for round_ in range(10):
        if save is xls or round_ < 2:
            data = damaged(book, chance)
        else:
            data = repacked(book, lambda part: damaged(part, chance) if b"102.5" in part else part)
        result_or_refusal(ship, HYDROSTATICS, data)


@pytest.mark.parametrize("make", WORKBOOKS.values(), ids=WORKBOOKS)
def test_a_workbook_that_swells_is_refused(ship, make):
    (problem,) = ship.write(ANGLES, make()).problems()
    assert problem.startswith(f"{ANGLES}: is past the limits for a workbook")


def test_a_text_table_with_too_many_cells_is_refused(ship, monkeypatch):
    monkeypatch.setattr(size_limits, "TABLE_CELLS", 100)
    (problem,) = ship.write(ANGLES, FILES[ANGLES] + "6,30\n" * 50).problems()
    assert "100 cells for one table" in problem
