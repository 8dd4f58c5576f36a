"""The local certificate authority, which lets tablets use HTTPS on a network with no public name."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from ipaddress import IPv4Address, IPv6Address, ip_address, ip_network
from pathlib import Path

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.x509.oid import ExtendedKeyUsageOID, NameOID

from app.core.errors import Refused
from app.core.storage import write_whole

HOST_NAME = re.compile(r"(?=.{1,253}$)[a-z0-9-]{1,63}(\.[a-z0-9-]{1,63})*")

# A tablet trusts the authority for these alone, so its key, if stolen, cannot pose as a public site.
_LOCAL_DOMAINS = ("localhost", "local", "lan", "internal", "home.arpa")
_LOCAL_NETWORKS = (
    *("127.0.0.0/8", "10.0.0.0/8", "172.16.0.0/12", "192.168.0.0/16", "169.254.0.0/16", "100.64.0.0/10"),
    *("::1/128", "fc00::/7"),
)
_AUTHORITY_LIFE = timedelta(days=20 * 365)
# Apple's devices refuse a server's certificate that lasts over 825 days.
_SERVER_LIFE = timedelta(days=790)
# For tablets whose clock is behind.
_BACKDATED = timedelta(days=30)
_KEY_USES = (
    *("digital_signature", "content_commitment", "key_encipherment", "data_encipherment", "key_agreement"),
    *("key_cert_sign", "crl_sign", "encipher_only", "decipher_only"),
)


@dataclass(frozen=True)
class Authority:
    key: ec.EllipticCurvePrivateKey
    certificate: x509.Certificate

    def may_vouch_for(self, name: str) -> bool:
        constraints = self.certificate.extensions.get_extension_for_class(x509.NameConstraints).value
        permitted = [subtree.value for subtree in constraints.permitted_subtrees or ()]
        if address := _as_address(name):
            return any(address in network for network in permitted if not isinstance(network, str))
        return any(f".{name}".endswith(f".{domain}") for domain in permitted if isinstance(domain, str))

    def issue(self, names: Sequence[str], now: datetime) -> bytes:
        """A new key and its certificate for a server with these names and addresses, as PEM."""
        key = ec.generate_private_key(ec.SECP256R1())
        places = [x509.IPAddress(ip) if (ip := _as_address(name)) else x509.DNSName(name) for name in names]
        certificate = (
            _draft(_name("Bearingbook server"), key, now, _SERVER_LIFE, "digital_signature")
            .issuer_name(self.certificate.subject)
            .add_extension(x509.BasicConstraints(ca=False, path_length=None), critical=True)
            .add_extension(x509.SubjectAlternativeName(places), critical=False)
            .add_extension(x509.ExtendedKeyUsage([ExtendedKeyUsageOID.SERVER_AUTH]), critical=False)
            .add_extension(x509.AuthorityKeyIdentifier.from_issuer_public_key(self.key.public_key()), False)
        )
        return _pem(key, certificate.sign(self.key, hashes.SHA256()))


def open_authority(path: Path, names: Sequence[str], now: datetime) -> Authority:
    """Made on first use, for local networks and these names, and then never changed: tablets hold it."""
    if not path.exists():
        write_whole(path, [_new_authority(names, now)])
    try:
        content = path.read_bytes()
        key = serialization.load_pem_private_key(content, None)
        if isinstance(key, ec.EllipticCurvePrivateKey):
            return Authority(key, x509.load_pem_x509_certificate(content))
    except (ValueError, TypeError):
        pass
    raise Refused(f"{path} is damaged. Take it from a backup, or remove it and set each tablet up again.")


def _new_authority(names: Sequence[str], now: datetime) -> bytes:
    key = ec.generate_private_key(ec.SECP256R1())
    # Tells two installations apart in a tablet's list.
    mark = x509.SubjectKeyIdentifier.from_public_key(key.public_key()).digest.hex()[:6].upper()
    subject = _name(f"Bearingbook authority {mark}")
    addresses = [name for name in names if _as_address(name)]
    domains = dict.fromkeys([*_LOCAL_DOMAINS, *(name for name in names if name not in addresses)])
    permitted: list[x509.GeneralName] = [x509.DNSName(domain) for domain in domains]
    permitted += [x509.IPAddress(ip_network(network)) for network in (*_LOCAL_NETWORKS, *addresses)]
    certificate = (
        _draft(subject, key, now, _AUTHORITY_LIFE, "key_cert_sign", "crl_sign")
        .issuer_name(subject)
        .add_extension(x509.BasicConstraints(ca=True, path_length=0), critical=True)
        .add_extension(x509.NameConstraints(permitted, None), critical=True)
    )
    return _pem(key, certificate.sign(key, hashes.SHA256()))


def _draft(
    subject: x509.Name, key: ec.EllipticCurvePrivateKey, now: datetime, life: timedelta, *uses: str
) -> x509.CertificateBuilder:
    return (
        x509.CertificateBuilder()
        .subject_name(subject)
        .public_key(key.public_key())
        .serial_number(x509.random_serial_number())
        .not_valid_before(now - _BACKDATED)
        .not_valid_after(now + life)
        .add_extension(x509.KeyUsage(**{use: use in uses for use in _KEY_USES}), critical=True)
        .add_extension(x509.SubjectKeyIdentifier.from_public_key(key.public_key()), critical=False)
    )


def _name(common_name: str) -> x509.Name:
    return x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, common_name)])


def _as_address(name: str) -> IPv4Address | IPv6Address | None:
    try:
        return ip_address(name)
    except ValueError:
        return None


def _pem(key: ec.EllipticCurvePrivateKey, certificate: x509.Certificate) -> bytes:
    """One file holds both, so that neither can be written without the other."""
    pem, plain = serialization.Encoding.PEM, serialization.NoEncryption()
    return certificate.public_bytes(pem) + key.private_bytes(pem, serialization.PrivateFormat.PKCS8, plain)
