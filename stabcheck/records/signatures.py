"""Checks a PDF's signatures: whether anything changed, and apart from that, whether the signer is trusted."""

import io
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
from pyhanko.sign.validation.status import PdfSignatureStatus, SignatureCoverageLevel, SignatureStatus
from pyhanko_certvalidator import ValidationContext

from stabcheck.records.certificates import fingerprint
from stabcheck.records.signing import MASTER_FIELD, OFFICER_FIELD

ROLES = {OFFICER_FIELD: "officer", MASTER_FIELD: "master"}
_FOR_SIGNING = {"digital_signature", "non_repudiation"}


@dataclass(frozen=True)
class Signature:
    """`signer` is the name that the signer gave; `subject` is the name on the certificate.

    The time is proven only by the stamp of a trusted authority. Otherwise it is the signer's claim.
    """

    role: str
    signer: str
    subject: str
    issuer: str | None
    fingerprint: str
    time: datetime | None
    trusted: bool
    is_time_proven: bool = False
    stamped_by: str | None = None
    certificates: tuple[bytes, ...] = ()


def check_signatures(data: bytes, reader: PdfFileReader, trusted: Sequence[bytes]) -> tuple[list[Signature], list[str]]:
    """The signatures, and each sign that the file is not as it was signed. `trusted` holds DER certificates."""
    embedded = reader.embedded_signatures
    if not embedded:
        return [], ["It is not signed."]
    roots = [asn1_x509.Certificate.load(der) for der in trusted]
    signatures, alterations = [], []
    for each in embedded:
        stamp_time = _stamp_time(each)
        status, time = _validate(each, roots, stamp_time, stamp_time), stamp_time
        if stamp_time is None or not _is_proven(status):
            time = each.self_reported_timestamp
            status = _validate(each, roots, time, stamp_time) if stamp_time else status
        alterations += _alterations(data, each, status, is_last=each is embedded[-1])
        signatures.append(_signature(each, status, time))
    if [each.field_name for each in embedded] != list(ROLES)[: len(embedded)]:
        alterations.append("It has a signature other than the officer's and the master's.")
    elif len(embedded) == 2 and not alterations:
        alterations += _countersigning_faults(data, embedded)
    return signatures, list(dict.fromkeys(alterations))


def as_first_signed(data: bytes, reader: PdfFileReader) -> bytes:
    """The file as the officer signed it. A countersignature only adds to the end."""
    _, _, start, length = reader.embedded_signatures[0].sig_object["/ByteRange"]
    return data[: start + length]


def _stamp_time(embedded: EmbeddedPdfSignature) -> datetime | None:
    for attribute in embedded.signer_info["unsigned_attrs"] or ():
        if attribute["type"].native == "signature_time_stamp_token":
            time: datetime = (
                attribute["values"][0]["content"]["encap_content_info"]["content"].parsed["gen_time"].native
            )
            return time
    return None


def _validate(
    embedded: EmbeddedPdfSignature, roots: list[Any], time: datetime | None, stamp_time: datetime | None
) -> PdfSignatureStatus:
    """Certificates are judged as of the day of signing, so that a report outlives them. Nothing is fetched."""
    time = time or embedded.self_reported_timestamp or datetime.now(UTC)
    signer, stamper = (ValidationContext(roots, allow_fetching=False, moment=at) for at in (time, stamp_time or time))
    return validate_pdf_signature(embedded, signer, stamper, key_usage_settings=KeyUsageConstraints(key_usage=set()))


def _is_vouched_for(status: SignatureStatus) -> bool:
    """A trusted certificate vouches for others only if it is an authority's."""
    if not status.trusted or status.validation_path is None:
        return False
    root = next(iter(status.validation_path.iter_certs(include_root=True)))
    return bool(root.ca or root.dump() == status.signing_cert.dump())


def _is_proven(status: PdfSignatureStatus) -> bool:
    return status.timestamp_validity is not None and _is_vouched_for(status.timestamp_validity)


def _countersigning_faults(data: bytes, embedded: Sequence[EmbeddedPdfSignature]) -> list[str]:
    """The master's signature may draw in its own box, and nowhere else."""

    def boxes(reader: PdfFileReader) -> list[list[float]]:
        page = reader.root["/Pages"]["/Kids"][0].get_object()
        return [[float(edge) for edge in annotation.get_object()["/Rect"]] for annotation in page["/Annots"]]

    officer, master = embedded
    if officer.signer_cert.public_key.dump() == master.signer_cert.public_key.dump():
        return ["It was countersigned with the key that prepared it."]
    before = PdfFileReader(io.BytesIO(as_first_signed(data, officer.reader)))
    return [] if boxes(before) == boxes(officer.reader) else ["The countersignature covers more than its own box."]


def _alterations(
    data: bytes, embedded: EmbeddedPdfSignature, status: PdfSignatureStatus, *, is_last: bool
) -> list[str]:
    if not status.intact:
        return ["Its content has changed since it was signed."]
    stamp = status.timestamp_validity
    if (
        not status.valid
        or (stamp and not (stamp.intact and stamp.valid))
        or not _container_is_as_written(data, embedded)
    ):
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
    # An authority's certificates and time stamps need not be encoded as we would encode them.
    is_partly_foreign = embedded.signer_cert.self_signed == "no" or bool(signer["unsigned_attrs"])
    return bool(
        data[start:end] == b"<" + der.hex().upper().encode().ljust(end - start - 2, b"0") + b">"
        and (is_partly_foreign or whole.dump(force=True) == der)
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
    stamp = status.timestamp_validity
    return Signature(
        role=ROLES.get(embedded.field_name, "other"),
        signer=str(embedded.sig_object.get("/Name", subject)),
        subject=subject,
        issuer=None if certificate.issuer == certificate.subject else _name(certificate.issuer),
        fingerprint=fingerprint(certificate.dump()),
        time=time.astimezone(UTC) if time else None,
        trusted=_is_vouched_for(status) and (usage is None or bool(usage.native & _FOR_SIGNING)),
        certificates=tuple(each.dump() for each in (certificate, *embedded.other_embedded_certs)),
        is_time_proven=_is_proven(status),
        stamped_by=_name(stamp.signing_cert.subject) if stamp else None,
    )


def _name(name: Any) -> str:
    return str(name.native.get("common_name") or name.human_friendly)
