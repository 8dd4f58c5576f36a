"""Starting granian: one worker process, which also runs the scheduler."""

import socket
from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps
from typing import Any

import click
from flask import Flask
from granian import Granian
from granian.constants import Interfaces
from granian.log import LogLevels

from app.core.errors import Refused
from app.core.jobs import start_scheduler
from app.factory import create_app

_THREADS = 16


@dataclass(frozen=True)
class Listener:
    host: str
    port: int

    @property
    def url(self) -> str:
        host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(self.host, self.host)
        return f"http://{f'[{host}]' if ':' in host else host}:{self.port}"


def listener_options(command: Callable[..., None]) -> Callable[..., None]:
    """Gives a command --host and --port, as its `listener` argument."""

    @click.option("--host", default="127.0.0.1", show_default=True, help="0.0.0.0 lets other devices in.")
    @click.option(
        "--port", default=8000, show_default=True, type=click.IntRange(0, 65535), help="0 picks one."
    )
    @wraps(command)
    def with_listener(host: str, port: int, **others: Any) -> None:
        command(listener=_free_listener(host, port), **others)

    return with_listener


def run_server(listener: Listener, greeting: str) -> None:
    server = Granian(
        "bearingbook",
        address=listener.host,
        port=listener.port,
        interface=Interfaces.WSGI,
        blocking_threads=_THREADS,
        log_level=LogLevels.error,
        workers_kill_timeout=5,
    )
    click.echo(greeting)
    server.serve(target_loader=_load_application, wrap_loader=False)


def _load_application() -> Flask:
    app = create_app()
    start_scheduler(app)
    return app


def _free_listener(host: str, port: int) -> Listener:
    """granian shares a port that is in use, which would split the requests between two servers."""
    try:
        family, _, _, _, address = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)[0]
        with socket.create_server(address, family=family) as probe:
            return Listener(*probe.getsockname()[:2])
    except OSError as error:
        raise Refused(
            f"Cannot listen on {host} port {port}: {error.strerror}. Try --port or --host."
        ) from error
