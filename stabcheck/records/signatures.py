"""Checks a PDF's signatures: whether anything changed, and apart from that, whether the signer is trusted."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

from asn1crypto import cms
from asn1crypto import x509 as asn1_x509
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.diff_analysis import ModificationLevel
from pyhanko.sign.validation import validate_pdf_signature
from pyhanko.sign.validation.pdf_embedded import EmbeddedPdfSignature
from pyhanko.sign.validation.settings import KeyUsageConstraints
from pyhanko.sign.validation.status import PdfSignatureStatus, SignatureCoverageLevel
from pyhanko_certvalidator import ValidationContext

from stabcheck.records.certificates import fingerprint
from stabcheck.records.signing import MASTER_FIELD, OFFICER_FIELD

ROLES = {OFFICER_FIELD: "officer", MASTER_FIELD: "master"}
_FOR_SIGNING = {"digital_signature", "non_repudiation"}


@dataclass(frozen=True)
class Signature:
    """`signer` is the name that the signer gave; `subject` is the name on the certificate."""

    role: str
    signer: str
    subject: str
    issuer: str | None
    fingerprint: str
    time: datetime | None
    trusted: bool


def check_signatures(data: bytes, reader: PdfFileReader, trusted: Sequence[bytes]) -> tuple[list[Signature], list[str]]:
    """The signatures, and each sign that the file is not as it was signed. `trusted` holds DER certificates."""
    embedded = reader.embedded_signatures
    if not embedded:
        return [], ["It is not signed."]
    roots = [asn1_x509.Certificate.load(der) for der in trusted]
    signatures, alterations = [], []
    for each in embedded:
        time = each.self_reported_timestamp
        # Judged as of the day it was made, so that a report outlives its certificate.
        context = ValidationContext(trust_roots=roots, allow_fetching=False, moment=time or datetime.now(UTC))
        status = validate_pdf_signature(each, context, key_usage_settings=KeyUsageConstraints(key_usage=set()))
        alterations += _alterations(data, each, status, is_last=each is embedded[-1])
        signatures.append(_signature(each, status, time))
    if [each.field_name for each in embedded] != list(ROLES)[: len(embedded)]:
        alterations.append("It has a signature other than the officer's and the master's.")
    return signatures, list(dict.fromkeys(alterations))


def _alterations(
    data: bytes, embedded: EmbeddedPdfSignature, status: PdfSignatureStatus, *, is_last: bool
) -> list[str]:
    if not status.intact:
        return ["Its content has changed since it was signed."]
    if not status.valid or not _container_is_as_written(data, embedded):
        return ["Its signature has been damaged or replaced."]
    if is_last and status.coverage is not SignatureCoverageLevel.ENTIRE_FILE:
        return ["Something was added to the file after it was signed."]
    level = status.modification_level
    if not is_last and (level is None or level > ModificationLevel.FORM_FILLING or not status.docmdp_ok):
        return ["It was changed between its two signatures."]
    return []


def _container_is_as_written(data: bytes, embedded: EmbeddedPdfSignature) -> bool:
    """A signature cannot cover its own container, so the container is held to the one form that we write."""
    _, start, end, _ = embedded.sig_object["/ByteRange"]
    signed_data, signer = embedded.signed_data, embedded.signer_info
    container = bytes(embedded.pkcs7_content)
    whole = cms.ContentInfo.load(container)
    der = whole.dump()
    return bool(
        data[start:end] == b"<" + der.hex().upper().encode().ljust(end - start - 2, b"0") + b">"
        and whole.dump(force=True) == der
        and whole["content_type"].native == "signed_data"
        and signed_data["version"].native == signer["version"].native == "v1"
        and signed_data["encap_content_info"]["content_type"].native == "data"
        and [each.dump() for each in signed_data["digest_algorithms"]] == [signer["digest_algorithm"].dump()]
        and signer["sid"].chosen["issuer"].dump() == embedded.signer_cert.issuer.dump()
    )


def _signature(embedded: EmbeddedPdfSignature, status: PdfSignatureStatus, time: datetime | None) -> Signature:
    certificate = embedded.signer_cert
    subject = _name(certificate.subject)
    usage = certificate.key_usage_value
    path = status.validation_path
    # A trusted certificate vouches for others only if it is an authority's.
    root = next(iter(path.iter_certs(include_root=True))) if path else None
    vouched = root is not None and (root.ca or root.dump() == certificate.dump())
    return Signature(
        role=ROLES.get(embedded.field_name, "other"),
        signer=str(embedded.sig_object.get("/Name", subject)),
        subject=subject,
        issuer=None if certificate.issuer == certificate.subject else _name(certificate.issuer),
        fingerprint=fingerprint(certificate.dump()),
        time=time.astimezone(UTC) if time else None,
        trusted=bool(status.trusted and vouched and (usage is None or usage.native & _FOR_SIGNING)),
    )


def _name(name: Any) -> str:
    return str(name.native.get("common_name") or name.human_friendly)
