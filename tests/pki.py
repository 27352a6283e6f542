"""A company's authority and its officers' keys, made for a test."""

from datetime import UTC, datetime, timedelta

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, ed25519
from cryptography.hazmat.primitives.serialization import pkcs12
from cryptography.x509.oid import NameOID

from stabcheck.records.keys import Key


def issue(name, issuer=None, *, ca=False, private=None, days=(-30, 365), purpose=None):
    private = private or ec.generate_private_key(ec.SECP256R1())
    subject = x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, name)])
    start, end = (datetime.now(UTC) + timedelta(days=n) for n in days)
    issuer_name, signing = (issuer.certificate.subject, issuer.private) if issuer else (subject, private)
    builder = (
        x509.CertificateBuilder(issuer_name, subject, private.public_key(), x509.random_serial_number(), start, end)
        .add_extension(x509.BasicConstraints(ca, None), critical=True)
        .add_extension(x509.KeyUsage(True, False, False, False, False, ca, ca, False, False), critical=True)
    )
    if purpose:
        builder = builder.add_extension(x509.ExtendedKeyUsage([purpose]), critical=True)
    certificate = builder.sign(signing, None if isinstance(signing, ed25519.Ed25519PrivateKey) else hashes.SHA256())
    return Key(private, certificate, (issuer.certificate, *issuer.chain) if issuer else ())


def write_p12(path, key, password=None):
    lock = serialization.BestAvailableEncryption(password.encode()) if password else serialization.NoEncryption()
    path.write_bytes(pkcs12.serialize_key_and_certificates(b"key", key.private, key.certificate, key.chain, lock))
    return path


def write_certificate(path, key):
    path.write_bytes(key.certificate.public_bytes(serialization.Encoding.PEM))
    return path
