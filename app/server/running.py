"""Starting granian: one worker process, which also runs the scheduler."""

import gc
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial, wraps
from typing import Any

import click
from flask import Flask
from granian.constants import Interfaces
from granian.log import LogLevels

from app.core.jobs import start_scheduler
from app.core.process import end_with_parent, tune_process
from app.core.settings import load_settings
from app.factory import create_app
from app.server.addresses import free_address, url_of
from app.server.logs import start_logging
from app.server.supervisor import supervise
from app.server.tls import Tls, WantedTls, advice_on_tablets, prepare_tls, tls_options
from app.server.trust import serve_trust_page

_THREADS = 16


@dataclass(frozen=True)
class Listener:
    host: str
    port: int
    tls: Tls | None = None

    @property
    def url(self) -> str:
        if self.tls:
            return url_of("https", self.tls.name, self.port)
        return url_of("http", {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(self.host, self.host), self.port)


def listener_options(command: Callable[..., None]) -> Callable[..., None]:
    """Gives a command --host, --port and the options of HTTPS, as its `listener` argument."""

    @click.option("--host", default="127.0.0.1", show_default=True, help="0.0.0.0 lets other devices in.")
    @click.option(
        "--port", default=8000, show_default=True, type=click.IntRange(0, 65535), help="0 picks one."
    )
    @tls_options
    @wraps(command)
    def with_listener(host: str, port: int, wanted_tls: WantedTls | None, **others: Any) -> None:
        host, bound_port = free_address(host, port, "--port or --host")
        tls = prepare_tls(wanted_tls, host, port) if wanted_tls else None
        command(listener=Listener(host, bound_port, tls), **others)

    return with_listener


def run_server(listener: Listener, greeting: str) -> None:
    if listener.tls:
        greeting += f"\n{advice_on_tablets(listener.tls, listener.host)}"
    supervise(server_options(listener), partial(_load_application, listener, greeting))


def server_options(listener: Listener) -> dict[str, Any]:
    return {
        "address": listener.host,
        "port": listener.port,
        "interface": Interfaces.WSGI,
        "blocking_threads": _THREADS,
        "log_level": LogLevels.error,
        "workers_kill_timeout": 5,
        **(listener.tls.server_options if listener.tls else {}),
    }


def _load_application(listener: Listener, greeting: str) -> Flask:
    tune_process()
    end_with_parent()
    start_logging(load_settings())
    app = create_app()
    if listener.tls and listener.tls.trust:
        serve_trust_page(app, listener.host, listener.tls.trust)
    start_scheduler(app)
    # What start-up made lives as long as the process, so no collection need look at it again.
    gc.freeze()
    click.echo(greeting)
    return app
