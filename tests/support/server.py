"""The application on a real loopback socket."""

import logging
import os
import signal
import subprocess
import sys
import threading
import time
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from urllib.request import urlopen

import pytest
from werkzeug.serving import make_server

from scripts.postgres import free_port

ROOT = Path(__file__).parents[2]


@pytest.fixture
def site(app):
    """The address of this test's application, served from a thread. It has no scheduler."""
    logging.getLogger("werkzeug").setLevel(logging.ERROR)
    server = make_server("127.0.0.1", 0, app, threaded=True)
    threading.Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
    yield f"http://127.0.0.1:{server.port}"
    server.shutdown()
    server.server_close()


@dataclass
class ServerProcess:
    url: str
    process: subprocess.Popen
    log: Path

    def kill(self):
        with suppress(ProcessLookupError):
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()


@contextmanager
def server_process(environment, log, *arguments, port=None, ready=None):
    """`bearingbook serve`, or the command given, as users run it. `ready` is an address to wait for."""
    port = port or free_port()
    command = [sys.executable, "-m", "app", *(arguments or ["serve"]), "--port", str(port)]
    with log.open("w") as output:
        process = subprocess.Popen(
            command, cwd=ROOT, env=environment, stdout=output, stderr=output, start_new_session=True
        )
    server = ServerProcess(f"http://127.0.0.1:{port}", process, log)
    try:
        wait_until(
            lambda: process.poll() is not None or _answers(ready or f"{server.url}/healthz"), seconds=180
        )
        assert process.poll() is None, log.read_text()
        yield server
    finally:
        server.kill()


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (outcome := condition()):
        assert time.monotonic() < deadline, "Gave up waiting."
        time.sleep(0.05)
    return outcome


def _answers(url):
    with suppress(OSError), urlopen(url, timeout=10):
        return True
    return False
