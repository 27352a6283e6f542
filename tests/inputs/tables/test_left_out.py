"""What a booklet leaves out. The sample is a box of 100 × 12 m, for which KB = T/2 and BM = B²/12T."""

import pytest

from stabcheck.inputs.case import CaseReader
from stabcheck.inputs.vessel_check import inspect
from stabcheck.model.editions import Edition
from stabcheck.model.errors import InputError
from tests.assessment.test_doubts import OfEdition
from tests.inputs.samples import ANGLES, CONDITION, CURVES, HYDROSTATICS
from tests.inputs.tables.files import assert_reads_as_clean, give, grid, repacked, xlsx
from tests.ships import box_kn

BOX = {
    "Draft": lambda d: d,
    "TK (m)": lambda d: d + 0.02,
    "Displ": lambda d: 1230 * d,
    "Volume": lambda d: 1200 * d,
    "KB": lambda d: d / 2,
    "KM": lambda d: d / 2 + 12 / d,
    "BM": lambda d: 12 / d,
    "KML": lambda d: d / 2 + 100**2 / 12 / d,
    "BML": lambda d: 100**2 / 12 / d,
    "MTC": lambda _: 102.5,
    "LCB": lambda _: 50,
    "LCF": lambda _: 50,
}


def hydrostatics(headers):
    names = ["Draft", "LCB", "LCF", *headers.split(",")]
    return [names, *([f"{BOX[name](d):.6f}" for name in names] for d in (3, 4, 5))]


@pytest.mark.parametrize(
    ("headers", "derived"),
    [
        ("Displ,KM,KML,KB", ["MTC"]),
        ("Displ,KM,KML", ["MTC"]),
        ("Volume,BM,KB,BML", ["displacement", "KM", "MTC"]),
        ("Displ,Volume,Volume,KM,BM,MTC,KML,TK (m)", []),
    ],
)
def test_a_column_is_derived_only_if_it_is_absent_and_a_note_says_so(ship, headers, derived):
    condition = give(ship, HYDROSTATICS, hydrostatics(headers)).read()
    row = condition.vessel.booklet.hydrostatics.at("draught_m", 4, 0)
    assert [row[name] for name in ("displacement_t", "km_m", "mtc_tm_cm")] == pytest.approx([4920, 5, 102.5])
    assert [
        note.partition("gives no ")[2].partition(".")[0] for note in condition.notes if "gives no" in note
    ] == derived


def test_napas_tk_is_not_km_but_was_in_the_first_edition(ship):
    give(ship, HYDROSTATICS, hydrostatics("Displ,MTC,TK (m)"))
    with pytest.raises(InputError, match="has no column for"):
        ship.read()
    then = CaseReader(OfEdition(Edition.numbered(1))).read(CONDITION).condition
    assert then.vessel.booklet.hydrostatics.at("draught_m", 4, 0)["km_m"] == 4.02


@pytest.mark.parametrize(("lacking_m", "verdict"), [(3.5, "incomplete"), (4, "incomplete"), (3, "pass"), (5, "pass")])
def test_a_missing_lever_spoils_only_the_conditions_beside_it(ship, cli, lacking_m, verdict):
    """She floats at 3.77 m."""
    rows = [
        [f"{1230 * d}", *("" if (d, a) == (lacking_m, 20) else f"{box_kn(12, 10, d, a):.3f}" for a in (10, 20, 40))]
        for d in (3, 3.5, 4, 4.5, 5)
    ]
    give(ship, CURVES, [["Displ", "10", "20", "40"], *rows])
    assert cli("check", "--json", CONDITION).json["verdict"] == verdict
    assert any(each.is_error and "lever at 20° is missing" in each.message for each in inspect(str(ship.folder))[1])


def test_the_blank_cells_of_a_long_sheet_do_not_count(ship):
    note = b'<row r="26000"><c r="BR26000" t="inlineStr"><is><t>end of book</t></is></c></row></sheetData>'
    assert_reads_as_clean(ship, ANGLES, repacked(xlsx({"A": grid(ANGLES)}), lambda p: p.replace(b"</sheetData>", note)))
