"""The process that holds granian's worker. It imports none of the application, and so stays small."""

import os
import pickle
import signal
import sys
from collections.abc import Callable
from functools import partial
from typing import Any

from granian import Granian

_ORDERS = "_BEARINGBOOK_SUPERVISOR"


def supervise(options: dict[str, Any], load_application: Callable[[], Any]) -> None:
    """Serve until stopped. Where it can, this process starts afresh, which frees what set-up had loaded."""
    orders = options, pickle.dumps(load_application), sys.path
    if os.name != "posix":
        _serve(*orders)
        return
    sys.stdout.flush()
    environment = {**os.environ, _ORDERS: pickle.dumps(orders).hex()}
    # The arguments are only for the list of processes.
    os.execve(sys.executable, [sys.executable, "-P", __file__, "bearingbook", *sys.argv[1:]], environment)


def _serve(options: dict[str, Any], pickled_loader: bytes, import_path: list[str]) -> None:
    sys.path[:] = import_path
    Granian("bearingbook", **options).serve(target_loader=partial(_load, pickled_loader), wrap_loader=False)


def _load(pickled_loader: bytes) -> Any:
    """Unpickling imports the application, so it is left to the worker."""
    if os.name == "posix":
        # Ctrl+C reaches both processes, and a worker told twice at once to stop can hang.
        signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    return pickle.loads(pickled_loader)()


if __name__ == "__main__":
    _serve(*pickle.loads(bytes.fromhex(os.environ.pop(_ORDERS))))
