"""PAdES signatures over the boxes that page 1 draws for them."""

import io
from collections.abc import Mapping

from asn1crypto import keys as asn1_keys
from asn1crypto import x509 as asn1_x509
from cryptography.hazmat.primitives import serialization
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import fields, signers
from pyhanko.stamp import NoOpStampStyle
from pyhanko_certvalidator.registry import SimpleCertificateStore

from stabcheck.records.certificates import der_of
from stabcheck.records.keys import Key

OFFICER_FIELD = "Officer"
MASTER_FIELD = "Master"


def certify(pdf: bytes, boxes: Mapping[str, tuple[int, int, int, int]], key: Key, signer: str) -> bytes:
    """Sign as the author. The only change allowed afterwards is the master's signature."""
    writer = IncrementalPdfFileWriter(io.BytesIO(pdf))
    for name, box in ((OFFICER_FIELD, boxes["signature-officer"]), (MASTER_FIELD, boxes["signature-master"])):
        fields.append_signature_field(writer, fields.SigFieldSpec(name, box=box))
    metadata = signers.PdfSignatureMetadata(
        field_name=OFFICER_FIELD,
        name=signer,
        reason="Prepared this report",
        md_algorithm="sha256",
        subfilter=fields.SigSeedSubFilter.PADES,
        certify=True,
        docmdp_permissions=fields.MDPPerm.FILL_FORMS,
    )
    # pyHanko's own stamp breaks PDF/A, so the page draws the block and the signature adds nothing.
    signed = signers.PdfSigner(metadata, _signer(key), stamp_style=NoOpStampStyle()).sign_pdf(writer)
    assert isinstance(signed, io.BytesIO)
    return signed.getvalue()


def _signer(key: Key) -> signers.SimpleSigner:
    private = key.private.private_bytes(
        serialization.Encoding.DER, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    )
    certificate, *chain = (asn1_x509.Certificate.load(der_of(each)) for each in (key.certificate, *key.chain))
    store = SimpleCertificateStore.from_certs(chain)  # type: ignore[no-untyped-call]
    return signers.SimpleSigner(certificate, asn1_keys.PrivateKeyInfo.load(private), store)
