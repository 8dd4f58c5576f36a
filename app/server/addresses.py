"""This machine's own addresses and ports."""

import socket
import struct
import sys
from contextlib import suppress
from ipaddress import ip_address

from app.core.errors import Refused

_SIOCGIFFLAGS, _SIOCGIFADDR, _IFF_RUNNING = 0x8913, 0x8915, 0x40
# Bridges of containers and virtual machines, which no tablet can reach.
_INTERNAL_INTERFACES = ("docker", "br-", "veth", "virbr")


def url_of(scheme: str, host: str, port: int) -> str:
    usual = {"http": 80, "https": 443}[scheme]
    return f"{scheme}://{f'[{host}]' if ':' in host else host}{'' if port == usual else f':{port}'}"


def free_address(host: str, port: int, option: str) -> tuple[str, int]:
    """granian shares a port that is in use, which would split the requests between two servers."""
    try:
        family, _, _, _, address = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)[0]
        with socket.create_server(address, family=family) as probe:
            bound_host, bound_port = probe.getsockname()[:2]
            return bound_host, bound_port
    except (OSError, UnicodeError) as error:
        reason = getattr(error, "strerror", "that is no host name")
        raise Refused(f"Cannot listen on {host} port {port}: {reason}. Try {option}.") from error


def network_addresses() -> list[str]:
    """The IPv4 addresses at which other devices may find this machine."""
    found = _linux_addresses() if sys.platform == "linux" else _addresses_of_own_name()
    return [address for address in dict.fromkeys(found) if not ip_address(address).is_loopback]


def _addresses_of_own_name() -> list[str]:
    with suppress(OSError, UnicodeError):
        return socket.gethostbyname_ex(socket.gethostname())[2]
    return []


def _linux_addresses() -> list[str]:
    """Asked of the kernel, because Debian resolves the machine's own name to a loopback address."""
    import fcntl

    found = []
    with suppress(OSError), socket.socket(type=socket.SOCK_DGRAM) as handle:
        for _, name in socket.if_nameindex():
            request = struct.pack("256s", name.encode())
            # An interface with no IPv4 address raises.
            with suppress(OSError):
                (flags,) = struct.unpack_from("H", fcntl.ioctl(handle, _SIOCGIFFLAGS, request), 16)
                if flags & _IFF_RUNNING and not name.startswith(_INTERNAL_INTERFACES):
                    found.append(socket.inet_ntoa(fcntl.ioctl(handle, _SIOCGIFADDR, request)[20:24]))
    return found
