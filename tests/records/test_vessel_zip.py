"""Zips as offices make them, and those that must not be unpacked."""

import io
import random
import stat
import struct
import unicodedata
import warnings
import zipfile

import pytest

from stabcheck.inputs.texts import size_limits
from stabcheck.model.errors import InputError
from stabcheck.records.vessel_zip import files_in_zip

SHIP = {"vessel.yaml": b"name: Aurora\n", "tables/kn.csv": b"1,2\n"}


def zip_of(files, method=zipfile.ZIP_DEFLATED):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", method) as made, warnings.catch_warnings(action="ignore"):
        for name, data in files.items() if isinstance(files, dict) else files:
            made.writestr(name, data)
    return packed.getvalue()


def refusal(data):
    with pytest.raises(InputError) as refused:
        files_in_zip("ship.zip", data)
    return str(refused.value)


def with_field(data, offset, value, layout="<I"):
    """Changes the directory's record of the last file."""
    changed = bytearray(data)
    struct.pack_into(layout, changed, data.rindex(b"PK\x01\x02") + offset, value)
    return bytes(changed)


@pytest.mark.parametrize("top", ["", "./", "Aurora/", "Fleet/M.V. Aurora/", "Aurora\\"])
def test_her_folder_is_found_without_its_wrapping_and_litter(top):
    mark = "\\" if "\\" in top else "/"
    files = {top + name.replace("/", mark): data for name, data in SHIP.items()}
    litter = (f"{top}tables{mark}", f"__MACOSX/{top}._vessel.yaml", f"{top}.DS_Store", f"{top}Thumbs.db")
    assert files_in_zip("a.zip", zip_of(files | dict.fromkeys((*litter, f"{top}.unsaved/1.json"), b""))) == SHIP


@pytest.mark.parametrize(
    ("name", "page"),
    [
        ("Танки.csv", "cp866"),
        ("Brændstof.csv", "cp850"),
        ("Δεξαμενές.csv", "cp737"),
        ("Kadłub.csv", "cp852"),
        ("容量表.csv", "cp932"),
        ("舱容表.csv", "cp936"),
        ("Kühlöl.csv", "utf-8"),
    ],
)
def test_a_name_in_the_senders_code_page_comes_out_as_her_vessel_file_spells_it(name, page):
    raw = (unicodedata.normalize("NFD", name) if page == "utf-8" else name).encode(page)
    data = zip_of({"vessel.yaml": f"tanks: {{file: {name}}}".encode(), "Q" * len(raw): b"1"})
    assert files_in_zip("a.zip", data.replace(b"Q" * len(raw), raw))[name] == b"1"


def test_a_name_that_could_be_written_elsewhere_or_over_another_is_refused():
    for words, names in {
        "leads out": ("../x", "a/../../x", "..\\x", "/x", "\\x", "\\\\host\\x", "C:x", "C:\\x", "__MACOSX/../../x"),
        "the device": ("nul", "tables/CON.csv", "aux/x.csv"),
        "does not allow": ("kn.csv:stream", "a?.csv", "tables/C:x"),
        "dot or a space": ("vessel.yaml.", "tables /x"),
        "one name": ("VESSEL.yaml", "vessel.yaml", "Tables/x", "tables", "vessel.yaml/x", "tables\\kn.csv"),
        "too long": ("a/" * 70 + "x", "a/" * 20_000 + "x"),
    }.items():
        for name in names:
            assert words in refusal(zip_of([*SHIP.items(), (name, b"")])), name
    assert "does not allow" in refusal(zip_of(SHIP | {"aQQb": b""}).replace(b"aQQb", b"a\0\0b"))
    link = zipfile.ZipInfo("hull.stl")
    link.external_attr = (stat.S_IFLNK | 0o777) << 16
    assert "is a link" in refusal(zip_of(SHIP | {link: b"../keys"}))


def test_a_zip_cannot_expand_without_limit():
    swollen = zip_of(SHIP | {"big.csv": bytes(4 * size_limits.MEBIBYTE)})
    assert "times its size" in refusal(swollen)
    assert "limit of 128 MiB" in refusal(with_field(swollen, 24, size_limits.ALL_FILES_BYTES))
    assert "damaged" in refusal(with_field(swollen, 24, 100))
    assert "damaged" in refusal(with_field(zip_of(SHIP), 24, 100))
    assert "files and folders" in refusal(zip_of(dict.fromkeys(map(str, range(8001)), b""), zipfile.ZIP_STORED))
    assert "unusual method" in refusal(with_field(zip_of(SHIP), 10, zipfile.ZIP_BZIP2, "<H"))
    table = "".join(f"{n / 100:.2f},0.000,0.000,0.000\n" for n in range(50_000)).encode()
    assert files_in_zip("a.zip", zip_of(SHIP | {"big.csv": table}))["big.csv"] == table


def test_a_zip_that_is_not_of_one_vessel_is_explained():
    assert "no vessel" in refusal(zip_of({"photo.jpg": b""}))
    assert "more than one" in refusal(zip_of({"a/vessel.yaml": b"", "b/vessel.yaml": b""}))
    assert "password" in refusal(with_field(zip_of(SHIP), 8, 1, "<H"))
    assert "not a zip" in refusal(b"")


def test_damage_anywhere_is_refused_or_leaves_the_contents_whole():
    chance, whole = random.Random(18), zip_of(SHIP)
    for _ in range(600):
        data = bytearray(whole)
        data[chance.randrange(len(data))] = chance.randrange(256)
        try:
            assert set(files_in_zip("a.zip", bytes(data)).values()) <= set(SHIP.values())
        except InputError as error:
            assert "Ask the office" in str(error)
