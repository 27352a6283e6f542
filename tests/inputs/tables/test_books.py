"""A yard's book. Its tanks are boxes, so every expected figure is a product of their sides."""

import pytest

from stabcheck.inputs.tables.books.blocks import blocks_of
from stabcheck.inputs.texts.foreign_formats import foreign_format
from stabcheck.inputs.texts.source import FolderSource, InputFile
from stabcheck.inputs.vessel_check import inspect
from tests.conftest import shared
from tests.inputs.samples import ANGLES, CONDITION, TANKS, VESSEL
from tests.inputs.tables.files import as_text, give, xlsx

HEADERS = [["Sounding", "Tr=0", "Tr=1", "FILL", "LCG", "TCG", "VCG", "IMOM"], ["cm", "m3", "m3", "%", *"mmm", "m4"]]
# The name, area and LCG of each.
BOXES = {"AFT1": ("Aft peak", 7, 9), "010": ("Bilge", 24, 40), "NO": ("Sludge", 10, 60)}
TITLES = {
    "keyed": lambda id_, name: [[f"Compartment ident: {id_}"], [f"Compartment descr: {name}"], ["Contents : Slops"]],
    "in cells": lambda id_, name: [["Tank:", id_], ["Name:", name]],
    "id and name": lambda id_, name: [[f"Tank {id_} - {name}"]],
    "name only": lambda _, name: [[name.upper()]],
    "name and id": lambda id_, name: [[f"{name} ({id_})"]],
}
SAVES = {
    "spaces": lambda rows: as_text(rows, " "),
    "csv": lambda rows: as_text(rows, ","),
    "xlsx": lambda rows: xlsx({"Book": rows}),
}


def figures_of(id_):
    _, area, x = BOXES[id_]
    return [
        [
            f"{20 * n}",
            f"{area * n / 5:.2f}",
            f"{area * n / 5:.2f}",
            f"{10 * n:.1f}",
            f"{x:.2f}",
            "0.00",
            f"{1 + n / 10:.2f}",
            "18.0",
        ]
        for n in range(11)
    ]


def book(title=TITLES["keyed"], figures=figures_of):
    rows = [
        ["Contents"],
        *([f"{id_} {name} ........ {2 * n + 2}"] for n, (id_, (name, *_)) in enumerate(BOXES.items())),
    ]
    for n, (id_, (name, *_)) in enumerate(BOXES.items()):
        heads = [[[f"Harbour Yard, sounding tables, page {2 * n + page}"], ["MV BOX"]] for page in (2, 3)]
        own = figures(id_)
        rows += [*heads[0], *title(id_, name), *HEADERS, *own[:6], [f"{2 * n + 2}"], *heads[1], *HEADERS, *own[6:]]
    return rows


def changed(id_, row, column, cell):
    def figures(own):
        rows = figures_of(own)
        rows[row][column] = cell if own == id_ else rows[row][column]
        return rows

    return book(figures=figures)


def assert_is_read(ship):
    for tank in ship.read().vessel.tanks[1:]:
        _, area, x = BOXES[tank.id]
        assert tank.column("volume_m3") == pytest.approx([area * n / 5 for n in range(11)])
        assert tank.centre == pytest.approx((x, 0, 2))
        assert tank.soundings_by_trim.trims_m == (0, 1)


@pytest.mark.parametrize("save", SAVES)
@pytest.mark.parametrize("title", TITLES)
def test_each_tank_takes_the_whole_block_under_its_title(ship, title, save):
    assert_is_read(give(ship, TANKS, SAVES[save](book(TITLES[title]))))


def test_headers_that_are_given_once_hold_for_every_block(ship):
    rows = [row for id_ in BOXES for row in ([f"Tank: {id_}"], *figures_of(id_))]
    assert_is_read(give(ship, TANKS, [rows[0], *HEADERS, *rows[1:]]))


def test_text_that_was_copied_from_print_is_put_together_again(ship):
    def printed(id_):
        rows = figures_of(id_)
        ends = "".join(" ".join(row[3:]) for row in rows[7:]).split()
        return [rows[0][1:], rows[1], rows[2][:1], rows[2][1:], *rows[3:7], *(row[:3] for row in rows[7:]), ends]

    heading = [["-----Sounding"], HEADERS[0][1:], [unit for unit in HEADERS[1] if unit != "%"]]
    rows = [row for id_ in BOXES for row in ([f"Tank: {id_}"], *heading, *printed(id_))]
    assert_is_read(give(ship, TANKS, as_text(rows, " ")))
    assert any("Tank NO" in note and "no sounding" in note for note in ship.read().notes)


def test_a_tank_with_no_block_takes_none_from_the_contents_list(ship):
    rows = book(TITLES["id and name"])
    (problem,) = give(ship, TANKS, rows[: rows.index(["Tank NO - Sludge"])]).problems()
    assert "no table under the title 'NO' or 'Sludge'" in problem


def test_a_block_is_named_where_the_book_has_other_ids(ship):
    give(ship, TANKS, [[cell.replace(": NO", ": R7").replace("Sludge", "Slop") for cell in row] for row in book()])
    assert "block:" in ship.problems()[0]
    assert_is_read(ship.edit(VESSEL, "0.9, table: {file: tanks.csv", "0.9, table: {block: R7, file: tanks.csv"))


def test_two_tanks_do_not_share_a_block_by_their_name(ship):
    give(ship, TANKS, book(TITLES["name only"])).edit(VESSEL, "name: Sludge", "name: Bilge")
    assert "fits both 010 and NO" in ship.problems()[0]


@pytest.mark.parametrize(("row", "column", "cell"), [(6, 0, "12"), (6, 1, "1.2"), (10, 1, "2O.00"), (5, 0, "x")])
def test_a_slip_at_the_turn_of_a_page_loses_no_rows(ship, row, column, cell):
    vessel, found = inspect(str(give(ship, TANKS, changed("NO", row, column, cell)).folder))
    assert any(each.is_error and "tank NO" in each.message for each in found)
    assert vessel.tanks[2].faults or vessel.tanks[2].capacity_m3 == 20


def test_what_is_left_of_a_row_is_not_a_page_number(ship):
    rows = book()
    assert "has 1 cell under 8 headers" in give(ship, TANKS, [*rows[:-1], ["200"]]).problems()[0]
    assert_is_read(give(ship, TANKS, [*rows, ["27"]]))


def test_full_is_the_capacity_only_if_a_row_gives_that(ship):
    assert_is_read(give(ship, TANKS, changed("NO", 10, 1, "FULL")))
    assert "no row gives the full volume" in ship.edit(TANKS, "FULL;20.00", "FULL;Full").problems()[0]


def test_a_finding_names_the_tank_and_the_files_own_header(ship):
    _, found = inspect(str(give(ship, TANKS, changed("NO", 4, 7, "180.0")).folder))
    (message,) = (each.message for each in found if each.is_error)
    assert message.startswith("In the table of tank NO, 'IMOM m4' is 180")


@pytest.mark.parametrize(("top_m3", "is_sound"), [("19.91", True), ("19.89", False)])
def test_volumes_may_waver_by_half_a_percent_at_the_top(ship, top_m3, is_sound):
    more = [[level, "20.00", volume, "100", "60", "0", "2", "0"] for level, volume in (("210", top_m3), ("220", "20"))]
    give(ship, TANKS, [*book(), *more])
    assert any(each.is_error for each in inspect(str(ship.folder))[1]) != is_sound


@pytest.mark.parametrize("is_book", [True, False])
def test_a_fault_stops_only_the_conditions_that_use_its_tank(ship, cli, is_book):
    give(ship, TANKS, changed("NO", 3, 6, "1,3o")) if is_book else ship.edit(TANKS, "2.5,1.5,", "2.5,1.5o,")
    assert "tank NO: " in ship.problems()[0]
    assert ship.edit(CONDITION, "mass_t: 9", "mass_t: 0, free_surface: maximum").problems()
    result = cli("check", "--json", ship.edit(CONDITION, ", free_surface: maximum", "").folder / CONDITION).json
    assert result["verdict"] == "pass"
    assert any(each.is_error and "tank NO" in each.message for each in inspect(str(ship.folder))[1])


@pytest.mark.parametrize(
    ("data", "name", "called"),
    [
        (b"%PDF-1.7\n", "t.csv", "a PDF document"),
        (b" " * 72 + b"S      1\n", "hull.stl", "an IGES model"),
        (b"#VRML V2.0 utf8", "hull.obj", "a VRML model"),
        (b'\xef\xbb\xbf{\n "draft": [1]}', "t.txt", "a JSON file"),
        (b"\x89PNG\r\n", "t.xlsx", "an image"),
        (b"anything", "T.DOCX", "a Word document"),
        (b"[m],[deg]\n1,2\n", "pdf", None),
        (b"solid hull", "hull.stl", None),
    ],
)
def test_a_format_is_known_by_content_before_its_ending(data, name, called):
    assert foreign_format(InputFile(name, name, data)) == called


def test_a_pdf_is_refused_with_what_to_export(ship):
    (problem,) = ship.write(ANGLES, b"%PDF-1.4\n\0").problems()
    assert "is a PDF document" in problem
    assert "as CSV" in problem


def test_a_real_book_gives_its_published_figures_and_no_false_error(ship):
    path = shared("real/sounding-book.txt")
    titles = [block.title for block in blocks_of(FolderSource().fetch(str(path), None, "table"))]
    first = titles[0]
    assert (len(titles), first.id, first.aft_end_m, first.fore_end_m) == (76, "R2.01", 241.3, 266.8)
    assert (first.content, first.density_t_m3) == ("Water Ballast", 1.025)
    head = (ship.folder / VESSEL).read_text().partition("  - id: DB1")[0].replace("starboard", "port")
    tanks = (
        f"  - {{id: {t.id}, name: '{t.name}', content: other, density_t_m3: 1, table: '{path}'}}\n" for t in titles
    )
    ship.write(VESSEL, head + "".join(tanks))
    for key, old, new in (("length_bp_m", 100, 279), ("breadth_m", 12, 45), ("depth_m", 10, 24.5)):
        ship.edit(VESSEL, f"{key}: {old}", f"{key}: {new}")
    vessel, found = inspect(str(ship.folder))
    assert vessel.tanks[0].capacity_m3 == 2764.11
    assert [str(each) for each in found if each.is_error and each.file_name == path.name] == []
    assert not any(tank.faults for tank in vessel.tanks)
