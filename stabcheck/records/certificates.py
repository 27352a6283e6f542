"""Certificates: their names and fingerprints, and which are trusted."""

from collections.abc import Iterable
from hashlib import sha256
from pathlib import Path

from cryptography import x509
from cryptography.hazmat.primitives.serialization import Encoding
from cryptography.x509.oid import NameOID

from stabcheck.inputs.limits import MEBIBYTE
from stabcheck.inputs.problems import Place
from stabcheck.inputs.source import read_file
from stabcheck.records.files import home, write_whole, writing


def fingerprint(der: bytes) -> str:
    """The certificate's SHA-256, in groups of four for reading aloud."""
    return sha256(der).digest().hex(" ", 2).upper()


def der_of(certificate: x509.Certificate) -> bytes:
    return certificate.public_bytes(Encoding.DER)


def common_name(name: x509.Name) -> str:
    found = name.get_attributes_for_oid(NameOID.COMMON_NAME)
    return str(found[0].value) if found else name.rfc4514_string()


def read_certificates(path: Path) -> list[x509.Certificate]:
    data = read_file(path, MEBIBYTE)
    try:
        if b"-----BEGIN" in data:
            return x509.load_pem_x509_certificates(data)
        return [x509.load_der_x509_certificate(data)]
    except ValueError:
        raise Place(str(path)).error("holds no certificate. Give a PEM or DER certificate file.") from None


def trusted_certificates(also: Iterable[Path] = ()) -> list[x509.Certificate]:
    paths = [*sorted((home() / "trusted").glob("*.pem")), *also]
    return [certificate for path in paths for certificate in read_certificates(path)]


def trusted_path(certificate: x509.Certificate) -> Path:
    return home() / "trusted" / f"{sha256(der_of(certificate)).hexdigest()[:32]}.pem"


def trust(certificate: x509.Certificate) -> None:
    path = trusted_path(certificate)
    with writing(path):
        path.parent.mkdir(parents=True, exist_ok=True)
    write_whole(path, certificate.public_bytes(Encoding.PEM), replace=True)
