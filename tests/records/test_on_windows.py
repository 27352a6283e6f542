"""What Windows does otherwise, shown on any system with its paths and its errors."""

import pytest

from stabcheck.records.files import fault_on_windows, file_stem

DEVICES = ["con", "NUL", "Aux.yaml", "prn.tar.gz", "com1.pdf", "LPT9", "com².csv", "nul .txt", "CONOUT$"]
UNWRITABLE = [*DEVICES, "a.", "a ", "..", "a\tb", "x" * 256, *(f"a{mark}b.pdf" for mark in '<>:"/\\|?*')]


@pytest.mark.parametrize("name", UNWRITABLE, ids=lambda name: name[:12])
def test_a_name_that_windows_cannot_write_is_told_and_its_stem_is_safe(name):
    assert "Windows" in fault_on_windows(name)
    assert fault_on_windows(file_stem(name)) is None


@pytest.mark.parametrize("name", ["condition.yaml", "aux-engine.csv", "com10", "a.con", ".part", "Иван (2).pdf"])
def test_names_that_only_resemble_those_are_allowed(name):
    assert fault_on_windows(name) is None
