"""A table that could be read in two ways is refused, by cell and cause."""

import pytest

from tests.inputs.samples import ANGLES, CONDITION, CURVES, HYDROSTATICS, TANKS, VESSEL
from tests.inputs.tables.files import body, give, grid, ods, repacked, rows_of, scaled, turned, xls, xlsx

H, K, T = body(HYDROSTATICS), body(CURVES), body(TANKS)
HEADERS, TANK_HEADERS = "Draft|Displ|KM|LCB|LCF|MCT", "Tank|Sounding|Volume|LCG|TCG|VCG|It"
WHOLE = [["3", "3,690", "6", "50", "50", "102"], ["4", "4920", "5", "50", "50", "102"]]


def headed(old, new):
    return rows_of(HEADERS.replace(old, new), H)


def with_km(cell):
    return rows_of(HEADERS, H[:1], [[*H[1][:2], cell, *H[1][3:]]], H[2:])


# The table, its content, the keys beside its 'file', and the line and words of the refusal.
DOUBTS = [
    (HYDROSTATICS, rows_of(HEADERS, WHOLE), "", 2, "'Displ' is '3,690', which could be 3690 or 3.690"),
    (HYDROSTATICS, rows_of(HEADERS + "|KMt", H), "", 1, "'KM' in column C and 'KMt' in column G"),
    (HYDROSTATICS, with_km(""), "", 3, "'KM' is blank"),
    (HYDROSTATICS, with_km("16 ft"), "", 3, "'KM' is '16 ft', which is not a number"),
    (ANGLES, rows_of("Draft (ft)|Angle", "3 m|50", "4 m|45"), "", 2, "'Draft (ft)' is '3 m'"),
    (HYDROSTATICS, with_km("-"), "", 3, "'KM' is '-', which is not a number"),
    (HYDROSTATICS, rows_of(HEADERS, H, "|".join(["#REF!"] * 6)), "", 5, "is the error '#REF!'"),
    (HYDROSTATICS, headed("KM", "Zm"), "", 1, "Its headers are 'Draft | Displ | Zm | LCB | LCF | MCT'"),
    (HYDROSTATICS, headed("KM", "Zm"), "", 1, 'write  columns: {km_m: "its header"}'),
    (HYDROSTATICS, headed("KM", "Zm"), "columns: {km_m: Z}", 1, "No header is 'Z'"),
    (HYDROSTATICS, turned(headed("KM", "Zm")), "", 1, "has no column for 'km_m'. Its headers are 'Draft | Displ | Zm"),
    (HYDROSTATICS, headed("LCB", "LCB/Lpp"), "", 1, "has no column for 'lcb_m'"),
    (HYDROSTATICS, headed("Draft", "T/cm"), "", 1, "has no column for 'draught_m'"),
    (HYDROSTATICS, headed("Draft", "Draft (ft)"), "", 1, "the unit of 'Displ' is in doubt"),
    (HYDROSTATICS, rows_of("All in feet", HEADERS, H), "", 2, "the unit of 'Draft' is in doubt"),
    (HYDROSTATICS, headed("Displ", "W (kN)"), "columns: {displacement_t: column B}", 1, "unit cannot be 'kN'"),
    (HYDROSTATICS, headed("MCT", "Moment/Deg trim"), "columns: {mtc_tm_cm: column F}", 1, "unit cannot be '/Deg'"),
    (HYDROSTATICS, headed("LCB", "LCB from midships"), "", 1, "conventions: {x_origin: midships}"),
    (HYDROSTATICS, headed("LCB", "LCB (+ve aft)"), "", 1, "conventions: {x_positive: aft}"),
    (HYDROSTATICS, rows_of("|Fresh water", HEADERS, H), "", 2, "stands under 'Fresh water'"),
    (HYDROSTATICS, rows_of("Density 1.000 t/m3", HEADERS, H), "", 2, "but 'water_density_t_m3' is 1.025"),
    (HYDROSTATICS, rows_of(HEADERS, H[:2], "With deck cargo", H[2:]), "", 4, "among its figures"),
    (HYDROSTATICS, rows_of(HEADERS, [[*r[:3], "2 A", *r[4:]] for r in H]), "", 1, "Say from where"),
    (CURVES, rows_of("Assumed KG = 4.0 m", "Displ|10|20|40", K), "", 2, "but 'assumed_kg_m' is 0"),
    (CURVES, rows_of("Displ|KN 10|MS 20|KN 40", K), "", 1, "has columns of both KN and MS"),
    (CURVES, rows_of("Weight|Heel", "t|10|20|40", K), "", 2, "has no column for 'displacement_t' or 'draught_m'"),
    (CURVES, rows_of("Displ|10||40", K), "", 1, "column C has figures but no header"),
    (
        CURVES,
        rows_of("Displ|Heel|KN", "1|10|1", "1|20|2", "2|10|1"),
        "",
        4,
        "the lever at 20° is missing in 1 of 2 rows",
    ),
    (ANGLES, rows_of("Draft|Deck edge angle", body(ANGLES)), "", 1, "has no column for 'angle_deg'"),
    (TANKS, rows_of(TANK_HEADERS, scaled(T, 1, 100, 1, 1, 1, 1, 1)), "", 1, "If it is in cm"),
    (TANKS, rows_of("Tank|Sounding|Volume|Centre (cm)|||It", "|||LCG|TCG|VCG", T), "", 1, "is in doubt"),
    (
        TANKS,
        rows_of(TANK_HEADERS, T[:5], "NO|2|20|60|2.5 S|2|8.25"),
        "",
        3,
        "a minus sign in a column that has letters",
    ),
    (
        TANKS,
        rows_of(TANK_HEADERS, T[3:5], "NO|2|20|60|2.5 S|2|8.25", "010|0|0|0|0|0|0", "010|2|9|9|1 P|1|1"),
        "",
        3,
        "with no letter to say which way",
    ),
    (TANKS, rows_of("Side|" + TANK_HEADERS, [["P", *row] for row in T]), "", 6, "the other side from the row's P"),
    (
        TANKS,
        rows_of(TANK_HEADERS.replace("It", "FSM (SG 1.0)"), T),
        "columns: {fsm_tm: column G}, fsm_density_t_m3: 1.025",
        1,
        "but 'fsm_density_t_m3' is 1.025",
    ),
]


@pytest.mark.parametrize(("name", "rows", "keys", "line", "words"), DOUBTS, ids=[doubt[-1] for doubt in DOUBTS])
def test_a_doubt_is_refused_by_line_and_cause(ship, name, rows, keys, line, words):
    problem = give(ship, name, rows, keys).problems()[0]
    assert problem.startswith(name) and f":{line}: " in problem
    assert words in problem


@pytest.mark.parametrize(
    ("name", "rows", "keys", "words"),
    [
        (TANKS, rows_of(TANK_HEADERS.replace("It", "FSM"), T), "", "State the density that it is for"),
        (CURVES, rows_of("|GZ (m)", "Displ|10|20|40", K), "", "headed GZ, so 'assumed_kg_m' must be"),
        (CURVES, grid(CURVES), "lever: ms", "no columns of KN or GZ"),
        (CURVES, grid(CURVES), "units: {kn_20: cm}", "'kn_20' is not a column"),
        (CURVES, grid(CURVES), "columns: {kn_x: kn_20}", "'kn_x' is not a column"),
        (ANGLES, grid(ANGLES), "columns: {angle: angle_deg}", "Did you mean 'angle_deg'?"),
    ],
)
def test_keys_that_do_not_fit_the_table_are_refused_in_the_vessel_file(ship, name, rows, keys, words):
    problem = give(ship, name, rows, keys).problems()[0]
    assert problem.startswith(f"{VESSEL}:")
    assert words in problem


@pytest.mark.parametrize(("mark", "displacement_t"), [("point", 3690), ("comma", 3.69)])
def test_a_stated_decimal_mark_settles_the_doubt(ship, mark, displacement_t):
    (table,) = (
        give(ship, HYDROSTATICS, rows_of(HEADERS, WHOLE), f"decimal_mark: {mark}")
        .read()
        .vessel.booklet.hydrostatics.tables
    )
    assert table.columns["displacement_t"][0] == displacement_t


def ods_with_an_error(sheets):
    typed = b'office:value-type="string"><text:p>#'
    return repacked(ods(sheets), lambda part: part.replace(typed, b'office:string-value="" ' + typed))


@pytest.mark.parametrize(
    ("save", "cell", "cause"),
    [
        (xlsx, "#DIV/0!", "is the error '#DIV/0!'"),
        (ods_with_an_error, "#DIV/0!", "is the error '#DIV/0!'"),
        (xlsx, "=C2-0.5", "is a formula with no saved value"),
        (xlsx, "5,000", "is '5,000', which could be 5000 or 5.000"),
        (xlsx, "", "is blank"),
        (xls, "", "is blank"),
    ],
)
def test_a_bad_cell_of_a_workbook_is_named(ship, save, cell, cause):
    (problem,) = give(ship, HYDROSTATICS, save({"Hydro": with_km(cell)})).problems()
    assert problem.startswith(f"{HYDROSTATICS}[Hydro]:3: 'KM' in cell C3 {cause}")


def test_a_sheet_is_not_guessed(ship):
    book = xlsx({"Design": headed("KM", "KMt"), "As built": rows_of(HEADERS, H)})
    assert "several sheets that could be the hydrostatic table" in give(ship, HYDROSTATICS, book).problems()[0]
    assert "Did you mean 'As built'?" in give(ship, HYDROSTATICS, book, "sheet: As build").problems()[0]
    assert ship.edit(VESSEL, "As build", "as built").read()


def test_a_tank_does_not_take_the_sheet_of_its_twin(ship):
    own = [row[1:] for row in rows_of(TANK_HEADERS, T[3:])]
    (problem,) = give(ship, TANKS, xlsx({"010": own, "NO P": own})).problems()
    assert "could be the tank table of NO" in problem


@pytest.mark.parametrize(("content", "words"), [(b"PK\3\4\0\0", "is damaged"), (b"<html><table>", "is a web page")])
def test_what_is_no_workbook_is_named_for_what_it_is(ship, content, words):
    (problem,) = ship.write(ANGLES, content).problems()
    assert words in problem


@pytest.mark.parametrize(("sounding_m", "verdict"), [(1.0, "incomplete"), (1.05, "incomplete"), (0.3, "pass")])
def test_a_mistyped_volume_spoils_only_the_fillings_near_it(ship, cli, sounding_m, verdict):
    rows = [["NO", f"{n / 10}", "100" if n == 10 else f"{n}", "60", "2.5", f"{1 + n / 20}", "8"] for n in range(21)]
    give(ship, TANKS, rows_of(TANK_HEADERS, T[:3], rows)).edit(CONDITION, "mass_t: 9", f"sounding_m: {sounding_m}")
    assert cli("check", "--json", CONDITION).json["verdict"] == verdict
