"""The master's signature adds itself to the officer's report, and nothing else."""

import io
import shutil
import subprocess

import pytest
from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import fields

from stabcheck.records import keys, signing
from tests.conftest import shared
from tests.pdfs import pages_of, painted_over


def test_a_countersigned_report_keeps_its_first_signature_its_pages_and_pdfa(signed, cli, tmp_path):
    pdf = shutil.copy(signed.pdf, tmp_path / "r.pdf")
    assert cli("countersign", pdf, "--signer", "Zapovjednik broda Ž").code == 0
    run = cli("verify", pdf, "--json")
    assert (run.code, [each["signer"] for each in run.json["signatures"]]) == (
        0,
        ["Chief Officer", "Zapovjednik broda Ž"],
    )
    assert pdf.read_bytes().startswith(signed.pdf.read_bytes())
    if not shutil.which("java"):
        pytest.skip("needs Java, to run veraPDF")
    checked = subprocess.run(["bash", shared("tools/check-pdfa"), pdf], capture_output=True, text=True, check=False)
    assert checked.stdout.startswith("PASS"), checked.stdout + checked.stderr


def test_a_draft_is_marked_on_every_page(signed, cli, tmp_path):
    assert cli("report", signed.condition, "--draft", "-o", tmp_path / "draft.pdf").code == 0
    assert all("DRAFT" in page for page in pages_of(tmp_path / "draft.pdf"))


def test_countersigning_keeps_the_chain_and_the_receipt_and_is_not_undone_by_an_import(three, cli):
    receipt, plain = cli("archive", "head").out.strip(), shutil.copy(three.pdf, three.folder / "plain.pdf")
    for pdf in (three.filed(1), three.pdf):
        assert cli("countersign", pdf, "--signer", "Master").code == 0
    assert "already on file" in cli("archive", "import", plain).out
    (three.archive / "index.sqlite").unlink()
    assert (three.report().code, three.audit("--receipt", receipt)) == (0, (0, ""))
    assert [row["countersigner"] for row in three.listed()] == ["Master", "", "Master", ""]


def test_the_index_remembers_a_countersignature_that_was_taken_off(three, cli):
    cli("countersign", three.filed(3), "--signer", "Master")
    three.filed(3).unlink()
    cli("archive", "import", three.pdf)
    assert "that signature is gone" in three.audit()[1]


def test_countersigning_needs_another_key_and_is_done_once(three, cli):
    same = cli("countersign", three.pdf, "--signer", "Master", "--key", keys.key_path("Officer"))
    assert (same.code, "same key" in same.err) == (2, True)
    assert cli("countersign", three.pdf, "--signer", "Master").code == 0
    assert "already" in cli("countersign", three.pdf, "--signer", "Pilot").err


def test_a_report_of_another_archive_is_not_filed_against_this_ones(three, cli):
    three.report("--archive", three.folder / "other")
    assert (cli("countersign", three.pdf, "--signer", "Master").code, three.audit()) == (2, (0, ""))


def test_an_untrusted_master_makes_the_report_untrusted(three, cli):
    cli("countersign", three.pdf, "--signer", "Master")
    cli("keys", "untrust", cli("verify", three.pdf, "--json").json["signatures"][1]["fingerprint"])
    assert cli("verify", three.pdf).code == 3


def field(writer, name):
    ((_, _, reference),) = fields.enumerate_sig_fields(writer, with_name=name)
    writer.mark_update(reference)
    return reference.get_object()


def sheet(writer):
    return writer.add_object(generic.StreamObject(stream_data=b"1 g 0 0 2000 2000 re f"))


def repaint_officers_box(writer):
    field(writer, "Officer")["/AP"] = generic.DictionaryObject({"/N": sheet(writer)})


CHANGES = {
    "nothing": lambda writer: None,
    "page": lambda writer: writer.add_stream_to_page(0, sheet(writer)),
    "officer's box": repaint_officers_box,
    "wider box": lambda writer: field(writer, "Master")["/Rect"].__setitem__(3, generic.NumberObject(842)),
    "loose box": lambda writer: field(writer, "Master").__setitem__("/F", generic.NumberObject(4 | 8 | 16)),
    "new field": lambda writer: fields.append_signature_field(writer, fields.SigFieldSpec("Other")),
}


@pytest.mark.parametrize("change", CHANGES)
def test_a_change_that_is_signed_with_the_countersignature_is_caught(three, cli, change):
    writer = IncrementalPdfFileWriter(io.BytesIO(three.pdf.read_bytes()))
    CHANGES[change](writer)
    three.pdf.write_bytes(signing._sign(writer, signing.Signer(keys.make_key("Master"), "Master"), "Master", ""))
    assert cli("verify", three.pdf, "--json").json["unaltered"] is (change == "nothing")


def test_painting_before_or_after_the_countersignature_or_reusing_the_key_is_caught(three, cli):
    data, master = three.pdf.read_bytes(), signing.Signer(keys.make_key("Master"), "Master")
    officer = signing.Signer(keys.load_key(keys.key_path("Officer"), str), "Master")
    for altered in (
        signing.countersign(painted_over(data), master),
        painted_over(signing.countersign(data, master)),
        signing.countersign(data, officer),
    ):
        three.pdf.write_bytes(altered)
        assert cli("verify", three.pdf, "--json").json["unaltered"] is False
