import hashlib
import ssl
from datetime import UTC, datetime, timedelta
from http.client import HTTPConnection, HTTPSConnection
from ipaddress import ip_address

import pytest
from cryptography import x509
from cryptography.x509.verification import PolicyBuilder, Store, VerificationError

from app.core.errors import Refused
from app.server import tls
from app.server.addresses import network_addresses
from app.server.authority import open_authority
from app.server.tls import WantedTls, prepare_tls
from scripts.postgres import free_port
from tests.support.application import environment_of
from tests.support.server import server_process

NOW = datetime.now(UTC)
LOCAL = WantedTls(None, None, None)
pytestmark = pytest.mark.sqlite_only


def fetched(connection, path, method="GET"):
    connection.request(method, path)
    response = connection.getresponse()
    response.body = response.read()
    connection.close()
    return response


def is_accepted(pem, authority, name, at=NOW):
    """By the rules of the web's certificates, as the cryptography package has them."""
    subject = x509.DNSName(name) if name[-1].isalpha() else x509.IPAddress(ip_address(name))
    verifier = PolicyBuilder().store(Store([authority])).time(at).build_server_verifier(subject)
    try:
        return bool(verifier.verify(x509.load_pem_x509_certificate(pem), []))
    except VerificationError:
        return False


@pytest.fixture
def data(monkeypatch, tmp_path):
    monkeypatch.setenv("BEARINGBOOK_DATA", str(tmp_path))
    return tmp_path


def test_a_device_fetches_the_authority_over_plain_http_and_then_trusts_the_server(app, tmp_path):
    port, trust_port, log = free_port(), free_port(), tmp_path / "log"
    arguments = ("serve", "--https", "--trust-port", str(trust_port))
    plain = HTTPConnection("127.0.0.1", trust_port)
    with server_process(
        environment_of(app), log, *arguments, port=port, ready=f"http://127.0.0.1:{trust_port}"
    ):
        page, authority = fetched(plain, "/trust"), fetched(plain, "/trust/bearingbook.crt").body
        assert f'href="https://127.0.0.1:{port}/field/"' in page.body.decode()
        assert f'alt="QR code of http://127.0.0.1:{trust_port}/trust"' in page.body.decode()
        assert hashlib.sha256(authority).digest().hex(" ").upper() in log.read_text()
        for method, path in (("GET", "/login"), ("POST", "/trust"), ("GET", "/api/v1/bridges")):
            assert fetched(plain, path, method).headers["Location"] == "/trust"

        with pytest.raises(ssl.SSLCertVerificationError):
            fetched(HTTPSConnection("127.0.0.1", port), "/login")
        trusting = ssl.create_default_context(cadata=authority)
        trusting.verify_flags |= ssl.VERIFY_X509_STRICT
        sign_in = fetched(HTTPSConnection("127.0.0.1", port, context=trusting), "/login")
        assert (sign_in.status, "; Secure" in sign_in.headers["Set-Cookie"]) == (200, True)


def test_on_another_network_the_server_gets_a_new_certificate_from_the_same_authority(data, monkeypatch):
    # Only certificates are made here: nothing listens on these addresses, or calls them.
    monkeypatch.setattr(tls, "free_address", lambda host, port, _: (host, port))
    monkeypatch.setattr(tls, "network_addresses", lambda: ["192.168.1.20"])
    office = prepare_tls(LOCAL, "0.0.0.0", 8000)
    monkeypatch.setattr(tls, "network_addresses", lambda: ["203.0.113.9", "10.4.0.7"])
    depot = prepare_tls(LOCAL, "0.0.0.0", 8000)
    assert (office.trust.url, depot.trust.url) == (
        "http://192.168.1.20:8001/trust",
        "http://10.4.0.7:8001/trust",
    )
    installed = x509.load_der_x509_certificate(office.trust.certificate_der)
    assert is_accepted(depot.certificate.read_bytes(), installed, "10.4.0.7")
    assert {path.stat().st_mode & 0o777 for path in data.glob("tls/*")} == {0o600}


def test_the_authority_cannot_vouch_for_a_public_site(data):
    authority = open_authority(data / "authority.pem", ["bearings.example.org"], NOW)
    verdicts = {
        name: (
            authority.may_vouch_for(name),
            is_accepted(authority.issue([name], NOW), authority.certificate, name),
        )
        for name in (
            "bearings.example.org",
            "depot.local",
            "172.16.0.1",
            "example.org",
            "notlocal",
            "203.0.113.9",
        )
    }
    assert list(verdicts.values()) == [(True, True)] * 3 + [(False, False)] * 3


def test_a_servers_certificate_suits_apples_limit_and_a_slow_clock(data):
    authority = open_authority(data / "authority.pem", [], NOW)
    pem = authority.issue(["localhost"], NOW)
    certificate = x509.load_pem_x509_certificate(pem)
    assert certificate.not_valid_after_utc - certificate.not_valid_before_utc <= timedelta(days=825)
    assert is_accepted(pem, authority.certificate, "localhost", NOW - timedelta(days=7))


def test_a_public_address_that_the_authority_cannot_serve_is_refused(data, monkeypatch):
    prepare_tls(LOCAL, "127.0.0.1", 0)
    for url, message in (("https://new.example.org", "cannot vouch"), ("http://depot.local", "must be like")):
        monkeypatch.setenv("BEARINGBOOK_PUBLIC_URL", url)
        with pytest.raises(Refused, match=message):
            prepare_tls(LOCAL, "127.0.0.1", 0)


def test_the_owners_certificate_names_the_server_and_a_wrong_one_is_explained(data, command, capsys):
    authority = open_authority(data / "theirs.pem", ["example.org"], NOW)
    (own := data / "own.pem").write_bytes(authority.issue(["b.example.org"], NOW - timedelta(days=900)))
    (text := data / "text.pem").write_text("Not PEM")
    prepared = prepare_tls(WantedTls(own, None, None), "127.0.0.1", 0)
    assert (prepared.name, prepared.trust, "expired" in capsys.readouterr().err) == (
        "b.example.org",
        None,
        True,
    )
    faults = [
        (("--cert", text), "holds no certificate"),
        (("--cert", own, "--key", data / "theirs.pem"), "no PEM key that belongs"),
        (("--key", own), "Give --cert too"),
    ]
    for arguments, message in faults:
        result = command("serve", "--port", 0, *arguments)
        assert (result.exit_code, message in result.output) == (2, True)


def test_the_page_says_what_is_missing_or_that_no_certificate_is_needed(app, configure):
    assert "serve --https" in app.test_client().get("/trust").text
    configure(PUBLIC_URL="https://bearings.example.org")
    assert "QR code of https://bearings.example.org/field/" in app.test_client().get("/trust").text
    assert app.test_client().get("/trust/bearingbook.crt").status_code == 404


def test_loopback_is_never_offered_as_a_network_address():
    assert [address for address in network_addresses() if ip_address(address).is_loopback] == []
