"""No figure is lost in silence: to a placeholder, a merged cell or a header. Each fault has a twin that reads."""

import io
import struct
from dataclasses import replace

import pytest
import xlwt
from odf import opendocument, table, text

from stabcheck.inputs.case import CaseReader
from stabcheck.inputs.texts.source import FolderSource
from stabcheck.model.editions import Edition
from tests.inputs.samples import CONDITION, CURVES, TANKS, VESSEL
from tests.inputs.tables.files import as_text, assert_reads_as_clean, give, grid, repacked, rows_of, xlsx

HEADERS = "Item|Weight|LCG|TCG|VCG|FSM"
LIST = rows_of(HEADERS, "Coils|300|50|0|2|40", "Wine|100|50|0|3|70")


class FirstEdition(FolderSource):
    def fetch(self, reference, beside, role):
        return replace(super().fetch(reference, beside, role), edition=Edition.numbered(1))


def as_first_read(name=CONDITION):
    return CaseReader(FirstEdition()).read(name).condition


def with_list(ship, content, keys=""):
    own = (ship.folder / CONDITION).read_text("utf-8").partition("cargo_lists")[0]
    ship.write("cargo", as_text(content) if isinstance(content, list) else content)
    return ship.write(CONDITION, f"{own}cargo_lists: [{{file: cargo, {keys}}}]\n")


def moments(condition):
    return [weight.fsm_tm for weight in condition.weights[1:]]


def xlsx_with(stored, calculation, rows=None):
    data = xlsx({"S": rows or [*LIST[:2], [*LIST[2][:5], "=1-1"]]})
    return repacked(
        data,
        lambda part: (
            part.replace(b"<v />", b"<v/>")
            .replace(b"<v></v>", b"<v/>")
            .replace(b"<v/>", stored)
            .replace(b'fullCalcOnLoad="1"', calculation)
        ),
    )


@pytest.mark.parametrize("calculation", [b'fullCalcOnLoad="1"', b'fullCalcOnLoad="true"', b'calcOnSave="0"'])
def test_a_zero_in_a_workbook_that_is_yet_to_be_computed_is_refused(ship, calculation):
    (problem,) = with_list(ship, xlsx_with(b"<v>0</v>", calculation)).problems()
    assert "'FSM' in cell F3 is a formula with no saved value" in problem
    assert "recalculate" in problem
    assert moments(as_first_read()) == [40, 0]


@pytest.mark.parametrize(
    ("stored", "calculation", "fsm_tm"), [(b"<v>0</v>", b"", 0), (b"<v>70</v>", b'fullCalcOnLoad="1"', 70)]
)
def test_a_computed_formula_is_read(ship, stored, calculation, fsm_tm):
    assert moments(with_list(ship, xlsx_with(stored, calculation)).read()) == [40, fsm_tm]


def test_placeholders_that_are_not_used_stop_nothing(ship):
    rows = rows_of(f"{HEADERS}|Moment", "Coils|300|50|0|2|0|=B2*E2", "Wine|100|50|0|3|70|=B3*E3", "Total|=B2+B3")
    assert moments(with_list(ship, xlsx_with(b"<v>0</v>", b'fullCalcOnLoad="1"', rows)).read()) == [0, 70]


def xls_with(write):
    book = xlwt.Workbook()
    sheet = book.add_sheet("S")
    for line, row in enumerate(LIST):
        for index, cell in enumerate(row if line == 0 else row[:5]):
            sheet.write(line, index, float(cell) if cell.isdigit() else cell)
    write(sheet)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def xls_formulas(sheet):
    for line in (1, 2):
        sheet.write(line, 5, xlwt.Formula("1-1"))


EMPTY_TEXT = b"\x03\0\0\0\0\0\xff\xff"


@pytest.mark.parametrize(
    ("write", "result", "words"),
    [
        (lambda sheet: sheet.row(2).set_cell_error(5, "#REF!"), EMPTY_TEXT, "is the error '#REF!'"),
        (xls_formulas, EMPTY_TEXT, "is a formula with no saved value"),
        (xls_formulas, b"\x02\0\x07\0\0\0\xff\xff", "is the error '#DIV/0!'"),
    ],
)
def test_errors_and_placeholders_of_an_xls_are_refused(ship, write, result, words):
    assert f"cell F3 {words}" in with_list(ship, xls_with(write).replace(EMPTY_TEXT, result)).problems()[-1]
    assert moments(as_first_read()) == [0, 0]


@pytest.mark.parametrize("fsm_tm", [0, 70])
def test_a_computed_formula_of_an_xls_is_read(ship, fsm_tm):
    data = xls_with(xls_formulas).replace(EMPTY_TEXT, struct.pack("<d", fsm_tm))
    assert moments(with_list(ship, data).read()) == [fsm_tm] * 2


def ods_with(rows, cells):
    """`cells` gives, by line and column, the keys of a cell and the text that it shows. None is a covered cell."""
    book = opendocument.OpenDocumentSpreadsheet()
    book.spreadsheet.addElement(sheet := table.Table(name="S"))
    sheet.addElement(blank := table.TableRow(numberrowsrepeated=2))
    blank.addElement(table.TableCell(numbercolumnsrepeated=9))
    for line, row in enumerate(rows):
        sheet.addElement(element := table.TableRow())
        for index, cell in enumerate(row):
            keys, shown = cells.get((line, index), ({"valuetype": "string"}, cell))
            element.addElement(own := table.CoveredTableCell() if keys is None else table.TableCell(**keys))
            if shown:
                own.addElement(text.P(text=shown))
    book.write(stream := io.BytesIO())
    return stream.getvalue()


ZERO = {"formula": "of:=1-1", "valuetype": "float", "value": "0"}


@pytest.mark.parametrize(
    ("cell", "words"),
    [(({"formula": "of:=1-1"}, ""), "no saved value"), ((ZERO, ""), "no saved value"), ((ZERO, "#REF!"), "'#REF!'")],
)
def test_errors_and_placeholders_of_an_ods_are_refused(ship, cell, words):
    problem = with_list(ship, ods_with(LIST, {(1, 5): cell, (2, 5): cell})).problems()[-1]
    assert "cell F5" in problem
    assert words in problem
    assert moments(as_first_read()) == [0, 0]


def test_a_true_zero_of_an_ods_is_read(ship):
    assert moments(with_list(ship, ods_with(LIST, {(2, 5): (ZERO, "0")})).read()) == [40, 0]


def test_a_tank_and_its_inertia_merged_over_rows_hold_for_each(ship):
    assert_reads_as_clean(ship, TANKS, xlsx({"S": grid(TANKS)}, merged=["A2:A4", "A5:A7", "G3:G4", "E6:E7"]))


@pytest.mark.parametrize(
    ("data", "span"),
    [
        (lambda: xlsx({"S": LIST}, merged=["B2:B3"]), "B2:B3"),
        (lambda: xlsx({"S": LIST}, merged=["F2:F3"]), "F2:F3"),
        (lambda: xls_with(lambda sheet: sheet.write_merge(1, 2, 5, 5, 40)), "F2:F3"),
        (
            lambda: ods_with(
                LIST, {(1, 1): ({"valuetype": "string", "numberrowsspanned": 2}, "300"), (2, 1): (None, "")}
            ),
            "B4:B5",
        ),
    ],
)
def test_a_merged_figure_that_could_be_a_total_is_refused(ship, data, span):
    assert f"is merged over {span}" in with_list(ship, data()).problems()[0]


def form(merged, tanks=("DB1|50|%|1.2", "NO|50|%|"), margin="", fourth="density_t_m3"):
    rows = rows_of(
        "format|1", "vessel|.", "name|A", "water_density_t_m3|1.025", "Tanks", f"id|quantity|unit|{fourth}", *tanks
    )
    rows += rows_of("Weights", "name|mass_t|lcg_m|tcg_m|vcg_m|kind", "A|2000|50|0|3|other", "B|1500|50|0|3")
    return xlsx({"S": [[""] * len(margin) + row for row in rows]}, merged=merged)


@pytest.mark.parametrize(
    ("merged", "margin"), [(["D7:D8", "F11:F12"], ""), (["C7:C8", "D7:D8", "E7:E8", "G11:G12"], " ")]
)
def test_merged_cells_of_a_form_hold_for_each_row(ship, merged, margin):
    condition = ship.write(CONDITION, form(merged, margin=margin)).read()
    assert [(fill.percent, fill.density_t_m3) for fill in condition.fills] == [(50, 1.2)] * 2
    assert [weight.kind for weight in condition.weights] == ["other"] * 2


def test_the_first_edition_read_a_merged_cell_as_blank(ship):
    ship.write(CONDITION, form(["D7:D8"]))
    assert [fill.density_t_m3 for fill in as_first_read().fills] == [1.2, 0.9]


@pytest.mark.parametrize("span", ["B7:B8", "B11:B12"])
def test_a_mass_merged_in_a_form_is_refused(ship, span):
    assert f"is merged over {span}" in ship.write(CONDITION, form([span], ("DB1|9|t", "NO|9|t"))).problems()[0]


def test_an_error_in_a_form_is_named_by_its_cell(ship):
    assert "in cell C8 is the error" in ship.write(CONDITION, form([], ("DB1|9|t", "NO|#REF!|t"), " ")).problems()[0]


def with_column(name, header):
    return [[*row, cell] for row, cell in zip(grid(name), [header, *"975864"], strict=False)]


@pytest.mark.parametrize(
    ("name", "header", "column"), [(CURVES, "fifty", "E"), (CURVES, "", "E"), (TANKS, "V ?1", "H")]
)
def test_a_column_of_figures_is_not_dropped_unless_it_is_ignored_by_name(ship, name, header, column):
    data, clean = xlsx({"S": with_column(name, header)}), ship.contents()
    (problem,) = give(ship, name, data).problems()
    assert f'ignore: ["column {column}"]' in problem
    assert as_first_read().fills
    assert give(ship, name, data, f"ignore: [column {column}]").contents() == clean


@pytest.mark.parametrize("header", ["Perm %", "Weight (t)", "No.", "L.Mom", "Surface area", "Frame", "Remarks"])
def test_columns_that_are_not_needed_stop_nothing(ship, header):
    assert_reads_as_clean(ship, TANKS, with_column(TANKS, header))


def test_a_trim_whose_sign_was_lost_is_refused(ship):
    ship.edit(VESSEL, "0.9, table: tanks.csv", "0.9, table: tanks.csv, sounding_table: {file: s.csv}")
    ship.write("s.csv", "Sounding,?0.8,0,0.4\n0,0,0,1\n1,8,10,11\n2,18,20,20\n")
    assert "its header '?0.8' is not understood" in ship.problems()[0]
    assert ship.edit(VESSEL, "{file: s.csv}", "{file: s.csv, ignore: '?0.8'}").read()
    assert ship.edit(VESSEL, ", ignore: '?0.8'", "").edit("s.csv", "?", "-").read()
