import os
import signal

import psutil
import pytest

from tests.support.application import environment_of
from tests.support.server import server_process, wait_until


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.mark.sqlite_only
@pytest.mark.parametrize(
    ("send", "sent", "status"),
    [(os.killpg, signal.SIGINT, 0), (os.kill, signal.SIGKILL, -signal.SIGKILL)],
    ids=["Ctrl+C", "killed"],
)
def test_the_worker_ends_with_its_supervisor(app, tmp_path, send, sent, status):
    with server_process(environment_of(app), tmp_path / "log") as server:
        (worker,) = psutil.Process(server.process.pid).children()
        send(server.process.pid, sent)
        assert server.process.wait(60) == status
        wait_until(lambda: has_ended(worker))
