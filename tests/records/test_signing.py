"""Keys, and the three facts that verify keeps apart."""

import hashlib
import os
import random
import stat

import pytest
from cryptography import x509
from cryptography.hazmat.primitives.asymmetric import ed25519, rsa
from cryptography.hazmat.primitives.serialization import Encoding
from pypdf import PdfWriter

from stabcheck.records import verification
from tests import pki
from tests.pdfs import pages_of, painted_over


def facts(run):
    return run.code, run.json["unaltered"], run.json["trusted"], run.json["verdict"]


def test_the_first_report_makes_a_private_key_and_says_that_it_is_self_issued(signed):
    (key,) = (signed.home / "keys").iterdir()
    if os.name == "posix":
        assert stat.S_IMODE(key.stat().st_mode) == 0o600
    der = x509.load_pem_x509_certificate(key.read_bytes()).public_bytes(Encoding.DER)
    for text in (signed.run.out, pages_of(signed.pdf)[0]):
        assert "self-issued" in text
        assert hashlib.sha256(der).hexdigest().upper() in text.replace(" ", "")


def test_a_signer_keeps_one_key(signed, blank_pages, cli, tmp_path, home):
    assert cli("report", signed.condition, "-o", tmp_path / "again.pdf", "--signer", "chief  officer").code == 0
    first, second = cli("verify", signed.pdf, tmp_path / "again.pdf", "--json").lines
    assert first["signatures"][0]["fingerprint"] == second["signatures"][0]["fingerprint"]


def test_a_key_made_here_is_trusted_here(signed, cli):
    assert facts(cli("verify", signed.pdf, "--json")) == (0, True, True, "pass")


def test_elsewhere_the_report_is_unaltered_but_not_trusted_until_its_certificate_is(signed_once, cli):
    assert facts(cli("verify", signed_once.pdf, "--json")) == (3, True, False, "pass")
    (certificate,) = (signed_once.home / "trusted").iterdir()
    assert facts(cli("verify", signed_once.pdf, "--json", "--trust", certificate)) == (0, True, True, "pass")


def test_another_key_of_the_same_name_is_not_trusted(signed_once, cli):
    from stabcheck.records.keys import make_key

    make_key("Chief Officer")
    assert cli("verify", signed_once.pdf).code == 3


def test_a_flipped_bit_is_caught_wherever_it_is(signed):
    data, choose = signed.pdf.read_bytes(), random.Random(1)
    trusted = [
        x509.load_pem_x509_certificate(p.read_bytes()).public_bytes(Encoding.DER) for p in signed.home.glob("trusted/*")
    ]
    assert verification.verify(data, trusted).outcome == 0
    container = data.rindex(b"/Contents <")
    places = [0, len(data) - 1, *choose.sample(range(len(data)), 40), *choose.sample(range(container, len(data)), 120)]
    for place in places:
        flipped = bytearray(data)
        flipped[place] ^= 1 << choose.randrange(8)
        assert verification.verify(bytes(flipped), trusted).outcome == 1, place


@pytest.mark.parametrize("alter", [painted_over, lambda data: data + b"\n% more", lambda data: data[:-500]])
def test_an_addition_or_a_cut_is_caught_and_no_verdict_is_repeated(signed, cli, tmp_path, alter):
    (tmp_path / "altered.pdf").write_bytes(alter(signed.pdf.read_bytes()))
    assert facts(cli("verify", tmp_path / "altered.pdf", "--json")) == (1, False, False, None)


def test_unsigned_is_1_and_unreadable_is_2_which_comes_first(signed, cli, tmp_path):
    writer = PdfWriter()
    writer.add_blank_page(100, 100)
    writer.write(tmp_path / "unsigned.pdf")
    (tmp_path / "text.pdf").write_text("not a PDF")
    assert cli("verify", signed.pdf, tmp_path / "unsigned.pdf").code == 1
    run = cli("verify", tmp_path / "unsigned.pdf", tmp_path / "text.pdf", tmp_path / "absent.pdf", "--json")
    assert (run.code, [line["status"] for line in run.lines]) == (2, ["not_verified", "unreadable", "unreadable"])


def test_a_pkcs12_key_from_a_company_authority_signs(signed, cli, tmp_path, monkeypatch):
    authority = pki.issue("Company CA", ca=True)
    officer = pki.issue("Drugi časnik", authority, private=rsa.generate_private_key(65537, 2048))
    command = (
        "report",
        signed.condition,
        "-o",
        tmp_path / "r.pdf",
        "--key",
        pki.write_p12(tmp_path / "k.p12", officer, "sesame"),
    )
    assert "STABCHECK_KEY_PASSWORD" in cli(*command).err
    monkeypatch.setenv("STABCHECK_KEY_PASSWORD", "wrong")
    refused = cli(*command)
    assert (refused.code, "password is wrong" in refused.err, (tmp_path / "r.pdf").exists()) == (2, True, False)
    monkeypatch.setenv("STABCHECK_KEY_PASSWORD", "sesame")
    assert cli(*command).code == 0
    assert "Certificate of Drugi časnik, issued by Company CA" in pages_of(tmp_path / "r.pdf")[0]
    assert cli("verify", tmp_path / "r.pdf").code == 3
    for trusted in (authority, officer):
        assert (
            cli("verify", tmp_path / "r.pdf", "--trust", pki.write_certificate(tmp_path / "c.pem", trusted)).code == 0
        )


def test_a_trusted_signer_cannot_vouch_for_another(signed, blank_pages, cli, tmp_path):
    officer = pki.issue("Chief Officer")
    key = pki.write_p12(tmp_path / "k.p12", pki.issue("Master", officer))
    assert cli("report", signed.condition, "-o", tmp_path / "r.pdf", "--key", key).code == 0
    assert cli("verify", tmp_path / "r.pdf", "--trust", pki.write_certificate(tmp_path / "c.pem", officer)).code == 3


@pytest.mark.parametrize(
    ("options", "words"),
    [({"days": (-30, -1)}, "cannot sign today"), ({"private": ed25519.Ed25519PrivateKey.generate()}, "cannot check")],
)
def test_a_key_whose_signature_would_not_be_accepted_is_refused(signed, blank_pages, cli, tmp_path, options, words):
    key = pki.write_p12(tmp_path / "k.p12", pki.issue("Officer", **options))
    run = cli("report", signed.condition, "-o", tmp_path / "r.pdf", "--key", key)
    assert run.code == 2
    assert words in run.err
