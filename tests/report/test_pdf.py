"""What the report shows. Figures are the closed forms of a box, or the inputs themselves."""

import hashlib
import json
import re
import shutil
import subprocess
import xml.etree.ElementTree as ET

import pytest
from cryptography.hazmat.primitives.asymmetric import rsa
from pypdf import PdfReader

import stabcheck
from stabcheck.report.documents.pdf import Renderer
from tests import pki
from tests.conftest import ROOT, run_cli, shared
from tests.pdfs import attachments_of, pages_of
from tests.ships import Barge, box_tank, own_criteria

pytestmark = pytest.mark.usefixtures("pango")


def report(cli, condition, code):
    pdf = condition.with_suffix(".pdf")
    run = cli("report", condition, "-o", pdf)
    assert run.code == code, run.err
    return pdf


def test_page_one_stands_alone(cli, tmp_path):
    barge = Barge(tmp_path).vessel(imo="9074729", tanks=[box_tank("A", 10, 12)])
    voyage = {"number": "7/26", "from": "Split", "to": "Bari"}
    condition = barge.condition(4, 4, tanks=[{"id": "A", "mass_t": 0, "free_surface": "maximum"}], voyage=voyage)
    first = pages_of(report(cli, condition, 0))[0]
    # KM = 2 + 12²/48 = 5, and the loss is 1.025 × 10 × 12³/12 / 4920 = 0.3.
    for expected in (
        *("Test Barge", "9074729", "7/26", "Split", "Bari", "Complies with all 6 criteria", "Displacement 4920.0 t"),
        *("at FP 4.000 m", "at AP 4.000 m", "Trim even keel", "List upright", "GM, solid 1.000 m"),
        *("Free-surface correction 0.300 m", "GM, corrected 0.700 m", "none, as declared", "Warnings"),
        "A 2.2.4 GM, corrected for free surface ≥ 0.150 0.700 +0.550 m pass",
        *("Not checked:", "damage stability", "hull strength", "supplements the approved stability booklet"),
        *("no class or flag approval", "DIGITALLY SIGNED BY", "self-issued"),
    ):
        assert expected in first


def test_every_page_is_a4_and_says_what_it_is(signed):
    pages = pages_of(signed.pdf)
    record = json.loads(attachments_of(signed.pdf)["record.json"])
    for number, text in enumerate(pages, 1):
        for expected in ("Example Barge", record["report_id"], "UTC", f"stabcheck {stabcheck.__version__}"):
            assert expected in text
        assert f"page {number} of {len(pages)}" in text
    for page in PdfReader(signed.pdf).pages:
        assert (round(page.mediabox.width), round(page.mediabox.height)) == (595, 842)
        assert not page.images
    assert "[U+" not in "".join(pages)


@pytest.mark.parametrize(
    ("draught", "kg", "code", "words"), [(4, 5.2, 1, "FAIL: DO NOT SAIL"), (7, 4, 3, "NOT A PASS")]
)
def test_a_condition_that_does_not_pass_says_so_on_every_page(cli, tmp_path, draught, kg, code, words):
    pdf = report(cli, Barge(tmp_path).condition(draught, kg), code)
    assert all(words in page for page in pages_of(pdf))
    verified = cli("verify", pdf, "--json")
    assert (verified.code, verified.json["verdict"]) == (0, {1: "fail", 3: "incomplete"}[code])


def test_a_gm_that_just_fails_is_nowhere_printed_as_its_limit(cli, tmp_path):
    text = " ".join(pages_of(report(cli, Barge(tmp_path).condition(4, 5 - 0.14996), 1)))
    assert "GM, corrected 0.14996 m" in text
    assert not re.search(r"(GM,? |corrected |solid |: )0\.150 m", text.replace("required GM", "required"))


def test_the_exact_inputs_and_the_result_are_embedded_and_their_hashes_printed(signed, cli):
    embedded, text = attachments_of(signed.pdf), "".join(pages_of(signed.pdf))
    folder = signed.condition.parents[1]
    for path in (signed.condition, *folder.glob("*.*"), ROOT / "criteria" / "is-code-2008-general.yaml"):
        assert embedded[path.name] == path.read_bytes()
        assert hashlib.sha256(path.read_bytes()).hexdigest() in text
    checked = cli("check", signed.condition, "--json").json
    assert {"file": checked["file"], **json.loads(embedded["result.json"])} == checked
    assert str(ROOT).encode() not in embedded["record.json"]


def test_users_text_stays_text_in_any_script(cli, tmp_path):
    (tmp_path / "secret.txt").write_text("never read")
    names = ["Đurđevac Čž", "Санкт-Петербург", "Πειραιάς", "<b>x</b> {{ 7*7 }} &amp;", '<img src="secret.txt">']
    names.append('<link rel="attachment" href="secret.txt">')
    barge = Barge(tmp_path).vessel(name="</title></style><h1>Ж")
    weights = [barge.load(), *({**barge.load(), "mass_t": 0, "name": name} for name in (*names, "⛴\x1b[2J"))]
    own_criteria(tmp_path / "own.yaml", {"attained": "gm", "at_least": 0.1, "title": "</svg><i>", "unit": "<u>"})
    pdf = report(cli, barge.condition(weights=weights, criteria=["own.yaml"]), 0)
    text = " ".join(pages_of(pdf))
    for name in (*names, "</title></style><h1>Ж", "</svg><i>", "[U+26F4][U+001B][2J"):
        assert name in text
    assert b"never read" not in attachments_of(pdf).values()
    fonts = {
        font.get_object()["/BaseFont"] for page in PdfReader(pdf).pages for font in page["/Resources"]["/Font"].values()
    }
    assert all("Stabcheck" in font for font in fonts)


def test_users_text_cannot_steer_the_terminal(cli, tmp_path):
    run = cli("check", Barge(tmp_path).condition(name="[red]x[/red] :ship: \x1b[2J\u202e"))
    assert "[red]x[/red] :ship: [U+001B][2J[U+202E]" in run.out


def test_the_renderer_opens_no_file_even_if_a_page_names_one(tmp_path):
    (tmp_path / "page.css").write_text("p { display: none }")
    with pytest.raises(BaseException, match=r"page\.css"):
        Renderer().lay_out(f'<link rel="stylesheet" href="{(tmp_path / "page.css").as_uri()}"><p>x</p>')


def test_a_long_report_repeats_its_headers_and_keeps_its_margins(cli, tmp_path):
    barge = Barge(tmp_path).vessel(name="Very Long Ship Name " * 8)
    parcels = [{**barge.load(), "mass_t": 0, "name": f"Parcel {n} " + "W" * 70} for n in range(60)]
    rules = own_criteria(tmp_path / "own.yaml", *[{"attained": "gm", "at_least": 0.1}] * 24)
    pdf = report(cli, barge.condition(weights=[barge.load(), *parcels], criteria=[rules.name]), 0)
    pages = pages_of(pdf)
    with_parcels = [page for page in pages if "Parcel" in page]
    assert len(with_parcels) > 1
    assert all("Weight (t)" in page for page in with_parcels)
    assert all(expected in pages[0] for expected in ("Rule 24", "Warnings", "SIGNED BY"))
    if not shutil.which("pdftotext"):
        pytest.skip("needs pdftotext, from poppler-utils")
    boxes = subprocess.run(["pdftotext", "-bbox", pdf, "-"], capture_output=True, check=True).stdout
    rights = [float(word.get("xMax")) for word in ET.fromstring(boxes).iter() if word.get("xMax")]
    assert max(rights) <= (210 - 15) / 25.4 * 72 + 1


@pytest.fixture(scope="module")
def countersigned(signed_once, tmp_path_factory):
    """With a time stamp."""
    pdf = tmp_path_factory.mktemp("countersigned") / "countersigned.pdf"
    clock = pki.issue("Clock", private=rsa.generate_private_key(65537, 2048))
    with pytest.MonkeyPatch.context() as patch, pki.time_stamp_server(clock) as url:
        patch.setenv("STABCHECK_HOME", str(shutil.copytree(signed_once.home, pdf.with_name("home"))))
        patch.setenv("no_proxy", "127.0.0.1")
        assert run_cli("countersign", signed_once.pdf, "-o", pdf, "--signer", "Master", "--timestamp", url).code == 0
    return pdf


def test_it_declares_the_pdf_version_of_pdfa_3_and_lists_each_attachment_once(signed, countersigned):
    """ISO 19005-3 is built on PDF 1.7, where PAdES is the extension ESIC."""
    for reader in map(PdfReader, (signed.pdf, countersigned)):
        root = reader.root_object
        assert (reader.pdf_header, root.get("/Version"), list(root["/Extensions"])) == ("%PDF-1.7", None, ["/ESIC"])
        assert sorted(each.get_object()["/UF"] for each in root["/AF"]) == sorted(reader.attachments)


def test_the_signed_report_is_pdfa(signed, countersigned):
    tool = shared("tools/check-pdfa")
    if not shutil.which("java"):
        pytest.skip("needs Java, to run veraPDF")
    checked = subprocess.run(["bash", tool, signed.pdf, countersigned], capture_output=True, text=True, check=False)
    assert [line[:4] for line in checked.stdout.splitlines()] == ["PASS"] * 2, checked.stdout + checked.stderr


def test_another_program_accepts_the_signature(signed, countersigned):
    if not shutil.which("pdfsig"):
        pytest.skip("needs pdfsig, from poppler-utils")
    for signatures, pdf in enumerate((signed.pdf, countersigned), 1):
        said = subprocess.run(["pdfsig", "-nocert", pdf], capture_output=True, text=True, check=False).stdout
        assert re.search("ETSI.CAdES.detached.*Total document signed.*Signature is Valid", said, re.DOTALL)
        assert said.count("Signature is Valid") == signatures
