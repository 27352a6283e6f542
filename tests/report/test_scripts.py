"""Names in scripts that our own font lacks."""

import shutil
import subprocess

import pytest
from pypdf import PdfReader

from stabcheck.report.documents.pdf import without_font
from stabcheck.report.documents.system_fonts import shaped
from stabcheck.report.text import kept_in_order, printable
from stabcheck.report.typeface import font_path
from tests.conftest import shared
from tests.pdfs import leave_pages_blank, pages_of
from tests.ships import Barge

pytestmark = pytest.mark.usefixtures("pango")


def needs_font(text):
    if without_font(text):
        pytest.skip(f"needs a font for {text!a}, such as those of fonts-noto-cjk and fonts-noto-core")


@pytest.fixture
def no_other_fonts(tmp_path, monkeypatch):
    folder, settings = font_path("font:regular").parent, tmp_path / "fonts.conf"
    settings.write_text(f"<fontconfig><dir>{folder}</dir><cachedir>{tmp_path / 'fonts'}</cachedir></fontconfig>")
    monkeypatch.setenv("FONTCONFIG_FILE", str(settings))


def test_names_print_in_an_embedded_font_and_the_file_stays_pdfa(cli, tmp_path):
    ship, officer, master = "长江 النورس", "محمد علي", "김민수 王"
    needs_font(ship + officer + master)
    pdf = tmp_path / "report.pdf"
    assert cli("report", Barge(tmp_path).vessel(name=ship).condition(), "-o", pdf, "--signer", officer).code == 0
    assert cli("countersign", pdf, "--signer", master).code == 0
    assert "[U+" not in "".join(pages_of(pdf))
    fonts = [font.get_object() for font in PdfReader(pdf).pages[0]["/Resources"]["/Font"].values()]
    assert any("Stabcheck" not in font["/BaseFont"] for font in fonts)
    for font in fonts:
        assert {"/FontFile2", "/FontFile3"} & set(font["/DescendantFonts"][0].get_object()["/FontDescriptor"])
    tool = shared("tools/check-pdfa")
    if not shutil.which("java"):
        pytest.skip("needs Java, to run veraPDF")
    assert subprocess.run(["bash", tool, pdf], capture_output=True, text=True, check=False).stdout.startswith("PASS")


def test_arabic_is_joined_and_runs_from_right_to_left():
    """Alef joins to no letter after it, so in باب the last letter, which stands leftmost, keeps its lone form."""
    needs_font("باب")
    lone, word = ([glyph.name for glyph in shaped(text) if glyph.width] for text in ("ب", "باب"))
    assert word[0] == lone[0] != word[-1]


def test_a_name_from_right_to_left_does_not_reorder_what_follows():
    assert kept_in_order("جدة → دبي 12.5") == "جدة\u200e → دبي\u200e 12.5"
    assert printable("علی\u200cرضا a\u200cb") == "علی\u200cرضا a[U+200C]b"


@pytest.mark.usefixtures("no_other_fonts")
def test_with_no_font_for_a_name_nothing_is_signed_or_filed(cli, tmp_path, home):
    pdf, barge = tmp_path / "report.pdf", Barge(tmp_path)
    run = cli("report", barge.condition(name="装载"), "-o", pdf, "--signer", "王小明")
    assert run.code == 2
    assert all(
        words in " ".join(run.err.split()) for words in ("“装载”", "“王小明”", "Latin letters", "install a font")
    )
    assert not list(tmp_path.rglob("*.pdf"))
    assert cli("report", barge.condition(name="Πειραιάς ⛴"), "-o", pdf, "--signer", "Wang").code == 0
    signed = pdf.read_bytes()
    run = cli("countersign", pdf, "--signer", "王小明")
    assert (run.code, "“王小明”" in run.err) == (2, True)
    assert {each.read_bytes() for each in tmp_path.rglob("*.pdf")} == {signed}


@pytest.mark.parametrize(("name", "code"), [("Capt. محمد", 2), ("محمد", 0)])
def test_a_signers_name_that_no_certificate_can_hold_is_explained(cli, tmp_path, monkeypatch, name, code):
    leave_pages_blank(monkeypatch)
    run = cli("report", Barge(tmp_path).condition(), "-o", tmp_path / "report.pdf", "--signer", name)
    assert (run.code, "one script" in " ".join(run.err.split())) == (code, bool(code))
