"""A report is in our font or is not made, wherever the temporary folder is."""

import io
import os
import sys
import tempfile
from datetime import UTC, datetime

import pytest
from pypdf import PdfReader

from stabcheck.model.errors import InputError
from stabcheck.report import typeface
from stabcheck.report.documents import _pango
from stabcheck.report.documents.pdf import Renderer, require_renderer
from tests.conftest import ROOT

FACES = "\n".join(
    line for line in (ROOT / "templates/report.css").read_text("utf-8").split("\n") if "@font-face" in line
)
PAGE = f'<style>{FACES} p {{ font-family: "Stabcheck Sans" }}</style><p>Иван <b>Jörg</b></p>'


def written():
    renderer = Renderer()
    return renderer.write(renderer.lay_out(PAGE), [], datetime(2026, 1, 1, tzinfo=UTC)).data


@pytest.fixture
def as_on_windows(pango, monkeypatch, tmp_path):
    """WeasyPrint encodes the font's path in the code page. Takes the name of the temporary folder."""
    monkeypatch.setattr("weasyprint.text.fonts.PREFERRED_ENCODING", "cp1252")
    monkeypatch.delenv("PROGRAMDATA", raising=False)
    monkeypatch.setenv("PUBLIC", str(tmp_path / "Public"))

    def set_up(name):
        (tmp_path / name).mkdir()
        monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / name))

    return set_up


@pytest.mark.parametrize("user", ["Иван", "Jörg"])
def test_our_font_loads_whatever_the_user_is_called(as_on_windows, tmp_path, user):
    as_on_windows(user)
    (tmp_path / "Public").mkdir()
    fonts = PdfReader(io.BytesIO(written())).pages[0]["/Resources"]["/Font"].values()
    assert ["Stabcheck-Sans" in font["/BaseFont"] for font in fonts] == [True, True]


@pytest.mark.parametrize("user", ["Иван", "Jörg"])
def test_with_nowhere_to_load_it_from_no_pdf_is_made(as_on_windows, user):
    as_on_windows(user)
    with pytest.raises(InputError, match="own font"):
        written()


def test_a_report_in_another_font_is_neither_signed_nor_filed(as_on_windows, cli, barge, tmp_path):
    as_on_windows("Jörg")
    run = cli("report", barge.condition(), "-o", tmp_path / "report.pdf")
    assert run.code == 2
    assert "own font could not be loaded" in run.err
    assert not [*tmp_path.rglob("*.pdf")]


@pytest.mark.parametrize("face", ["font:regular", "font:bold"])
def test_one_damaged_face_is_enough_to_refuse(pango, monkeypatch, tmp_path, face):
    typeface.widths()
    (tmp_path / "damaged.ttf").write_bytes(b"no font")
    monkeypatch.setitem(typeface._FONTS, face, tmp_path / "damaged.ttf")
    with pytest.raises(InputError, match="own font"):
        written()


def test_the_true_cause_is_told_when_pango_does_not_load(monkeypatch, tmp_path):
    (tmp_path / "weasyprint.py").write_text("raise OSError('libfribidi.so.0: wrong ELF class')")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.delitem(sys.modules, "weasyprint", raising=False)
    with pytest.raises(InputError, match=r"libfribidi\.so\.0: wrong ELF class"):
        require_renderer()


def test_on_windows_only_the_wheels_dlls_are_in_reach_and_the_wheel_is_not_imported(monkeypatch, tmp_path):
    (tmp_path / "gstreamer_libs").mkdir()
    (tmp_path / "gstreamer_libs" / "__init__.py").write_text("raise AssertionError")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.delitem(sys.modules, "weasyprint", raising=False)
    before = {"PATH": "another program's", "FONTCONFIG_FILE": "her own"}
    with monkeypatch.context() as patch:
        patch.setattr(os, "environ", dict(before))
        patch.setattr(sys, "platform", "win32")
        with _pango.libraries_in_reach():
            during = dict(os.environ)
        after = dict(os.environ)
    folder = str(tmp_path / "gstreamer_libs" / "bin")
    assert (during, after) == (before | {"PATH": folder, "WEASYPRINT_DLL_DIRECTORIES": folder}, before)
