"""However a file was saved, it reads as the clean one does."""

import re

import pytest

from tests.inputs.samples import ANGLES, CONDITION, CURVES, FILES, HYDROSTATICS, RULES, TANKS, VESSEL


def european(text):
    return text.replace(",", ";").replace(".", ",")


def by_row(change):
    return lambda text: "".join(",".join(change(line.split(","))) + "\n" for line in text.splitlines())


def thousands(text, mark):
    return re.sub(r"\b([1-9])([0-9]{3})\b", rf"\1{mark}\2", text)


ANY_FILE = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 with no mark": lambda text: text.encode("utf-16-le"),
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "CRLF converted twice": lambda text: text.replace("\n", "\r\r\n"),
    "CR": lambda text: text.replace("\n", "\r"),
    "no last line end": str.rstrip,
    "blank lines and trailing spaces": lambda text: text.replace("\n", "  \n \n"),
    "true minus": lambda text: text.replace("-1.5", "−1.5"),
    "one stray byte": lambda text: "# Šibenik, Đakovo".encode() + b"\xb0\n" + text.encode(),
}
YAML = {
    "no-break spaces": lambda text: text.replace(": ", ":\u00a0").replace("  ", "\u00a0\u00a0"),
    "document marker and comments": lambda text: "---\n" + text.replace("\n", " # seen\n"),
    "decimal commas": lambda text: text.replace(".5", ",5").replace("1.025", "1,025"),
    "words in capitals": lambda text: text.replace("aft_perp", "Aft Perp").replace("ballast", "BALLAST"),
    "percent sign": lambda text: text.replace("percent: 100", "percent: 100 %"),
    "Windows paths": lambda text: text.replace("file: ", "file: .\\"),
}
TABLE = {
    "tabs": lambda text: text.replace(",", "\t"),
    "aligned with spaces": lambda text: text.replace(",", "   "),
    "semicolons and decimal commas": european,
    "points between thousands": lambda text: thousands(european(text), "."),
    "spaces between thousands": lambda text: thousands(european(text), "\u00a0"),
    "full-width digits": lambda text: text.replace(".5", "．５"),
    "title and footnote": lambda text: f"M/V Box, hull 12\n{'word ' * 500}\n{text}See booklet page 12\n",
    "headers in capitals": lambda text: text.upper().replace("_", " "),
    "header repeated": lambda text: text + text,
    "rows descending": lambda text: "\n".join(text.splitlines()[:1] + text.splitlines()[:0:-1]),
    "columns reversed": by_row(reversed),
    "cells quoted": by_row(lambda cells: [f'"{cell}"' for cell in cells]),
    "blank columns": by_row(lambda cells: ["", *cells, ""]),
    "remarks over two lines": by_row(lambda cells: [*cells, '"as built,\nsee plan"']),
}
TABLES = (HYDROSTATICS, CURVES, ANGLES, TANKS)
KINDS = ((ANY_FILE, FILES), (YAML, (CONDITION, VESSEL, RULES)), (TABLE, TABLES))


@pytest.mark.parametrize(
    ("change", "files"),
    [pytest.param(change, files, id=name) for changes, files in KINDS for name, change in changes.items()],
)
def test_an_ordinary_file_reads_as_the_clean_one(ship, change, files):
    clean = ship.contents()
    for file in files:
        ship.write(file, change(FILES[file]))
    assert ship.contents() == clean


def test_a_total_row_is_not_a_tank(ship):
    clean = ship.contents()
    assert ship.write(TANKS, FILES[TANKS] + "Total,5,78.5,200,2,6.5,52.5\n").contents() == clean


@pytest.mark.parametrize(("name", "code_page"), [("Abfahrt Lübeck", "cp1252"), ("Отход из Новороссийска", "cp1251")])
def test_a_windows_code_page_is_read_with_a_warning(ship, name, code_page):
    text = FILES[CONDITION].replace("Departure", name).replace("á", "a")
    condition = ship.write(CONDITION, text.encode(code_page)).read()
    assert condition.name == name
    assert "is not UTF-8" in condition.notes[0]
