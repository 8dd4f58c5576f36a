"""Running behind a reverse proxy, whose word on the client, the scheme and the host is taken."""

from collections.abc import Iterable
from functools import lru_cache
from ipaddress import ip_address, ip_network
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from werkzeug.middleware.proxy_fix import ProxyFix

from app.core.errors import Refused
from app.core.settings import PREFIX


def behind_proxy(application: WSGIApplication, proxies: str) -> WSGIApplication:
    """Anyone can send X-Forwarded-* headers, so they count only when they come from these addresses."""
    try:
        networks = [ip_network(proxy.strip(), strict=False) for proxy in proxies.split(",")]
    except ValueError:
        raise Refused(
            f"{PREFIX}PROXY must list the proxy's addresses or networks, as in 127.0.0.1,10.0.0.0/24."
        ) from None
    forwarded = ProxyFix(application, x_for=1, x_proto=1, x_host=1)

    @lru_cache(1024)
    def is_proxy(peer: str) -> bool:
        address = ip_address(peer)
        address = getattr(address, "ipv4_mapped", None) or address
        return any(address in network for network in networks)

    def choose(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        return (forwarded if is_proxy(environ["REMOTE_ADDR"]) else application)(environ, start_response)

    return choose
