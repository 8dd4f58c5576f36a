import pytest
from flask import request

from app.core.errors import Refused
from app.server.proxy import behind_proxy


def test_forwarded_headers_count_only_from_the_proxy(installation):
    headers = {
        "X-Forwarded-For": "192.0.2.66, 192.0.2.7",
        "X-Forwarded-Proto": "https",
        "X-Forwarded-Host": "bearings.example.org",
    }
    with installation(PROXY="127.0.0.1, 10.0.0.0/24").opened() as app:

        def seen_from(peer):
            with app.test_client() as client:
                cookie = client.get("/login", headers=headers, environ_base={"REMOTE_ADDR": peer}).headers
                return request.remote_addr, request.host_url, "Secure" in cookie["Set-Cookie"]

        for proxy in ("127.0.0.1", "10.0.0.5", "::ffff:10.0.0.5"):
            assert seen_from(proxy) == ("192.0.2.7", "https://bearings.example.org/", True)
        assert seen_from("10.0.1.5") == ("10.0.1.5", "http://localhost/", False)


def test_a_proxy_must_be_given_by_address():
    with pytest.raises(Refused, match="BEARINGBOOK_PROXY"):
        behind_proxy(print, "1")
