"""A table as a yard delivers it reads as the clean one does."""

import pytest

from tests.inputs.samples import ANGLES, CURVES, HYDROSTATICS, TANKS, VESSEL
from tests.inputs.tables.files import (
    assert_reads_as_clean,
    figures,
    give,
    grid,
    ods,
    rows_of,
    xls,
    xlsx,
)
from tests.inputs.tables.forms import FORMS, TANK_HEADERS, K, T


@pytest.mark.parametrize(
    ("name", "form"),
    [pytest.param(name, form, id=f"{name}: {id_}") for name, forms in FORMS.items() for id_, form in forms.items()],
)
def test_a_form_reads_as_the_clean_table(ship, name, form):
    assert_reads_as_clean(ship, name, *(form if isinstance(form, tuple) else (form,)))


@pytest.mark.parametrize("save", [xlsx, xls, ods, lambda sheets: xlsx(sheets, str)], ids=["xlsx", "xls", "ods", "text"])
def test_one_workbook_holds_every_table(ship, save):
    clean, names = figures(ship), (HYDROSTATICS, CURVES, ANGLES, TANKS)
    book = save(
        {"Cover": [["M/V Box"]], **{n[:-4]: rows_of("Hull 12", "", [["", *r] for r in grid(n)]) for n in names}}
    )
    for name in names:
        ship.write(name, book)
    assert figures(ship) == clean


def test_merged_headers_in_a_workbook(ship):
    rows = rows_of(
        "Tank 010 and others", "Tank|Sounding|Volume|Centre of gravity|||It", "|||LCG|TCG|VCG", "|m|m³|m|m|m|m⁴", T
    )
    assert_reads_as_clean(ship, TANKS, xlsx({"Tanks": rows}, merged=("A1:G1", "D2:F2", "A2:A4", "B2:B3")))


@pytest.mark.parametrize(
    "sheets", [("010", "NO"), ("Bilge", "Sludge"), ("Sludge (010)", "Tank NO"), ("010 Bilge", "NO Slops")]
)
def test_each_tank_finds_its_own_sheet(ship, sheets):
    own = [[row[1:] for row in rows_of(TANK_HEADERS, part)] for part in (T[:3], T[3:])]
    assert_reads_as_clean(ship, TANKS, xlsx(dict(zip(sheets, own, strict=True))))


def test_two_tanks_on_one_sheet_get_a_warning(ship):
    give(ship, TANKS, xlsx({"Sheet1": [row[1:] for row in rows_of(TANK_HEADERS, T[3:])]}))
    assert "tanks 010, NO all have the same centres" in ship.read().notes[0]


@pytest.mark.parametrize(
    ("header", "pole", "poles_m"), [("GZ", "assumed_kg_m: 4", (4, 4, 4)), ("MS", "lever: ms", (5.5, 5, 4.9))]
)
def test_levers_about_another_pole_give_the_same_curve(ship, cli, header, pole, poles_m):
    ship.edit("departure.yaml", "3500", "3783.64375")  # 4920 t in all, a row of the tables
    clean = cli("check", "--json", "departure.yaml").json["gz"]
    sines = (0.173648178, 0.342020143, 0.642787610)
    rows = [
        [t, *(f"{float(kn) - z * s:.8f}" for kn, s in zip(kns, sines, strict=True))]
        for (t, *kns), z in zip(K, poles_m, strict=True)
    ]
    give(ship, CURVES, rows_of(f"Displ|{header} (m)", "|10|20|40", rows)).edit(VESSEL, "assumed_kg_m: 0", pole)
    levers = cli("check", "--json", "departure.yaml").json["gz"]
    for heel in (10, 20, 40):
        assert levers[heel] == pytest.approx(clean[heel], abs=1e-3)


def test_a_parcel_named_like_a_comment_is_cargo(ship):
    ship.write("cargo.csv", "# from the agent\nItem,Weight,LCG,TCG,VCG\n# 1 hold,20,50,0,3\nCoils,5,50,0,3\n")
    ship.edit("departure.yaml", "weights:", "cargo_lists: [cargo.csv]\nweights:")
    assert [weight.mass_t for weight in ship.read().weights] == [3500, 20, 5]
