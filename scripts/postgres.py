"""A throw-away PostgreSQL on a free loopback port, for the tests and the benchmark."""

import os
import shutil
import socket
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from uuid import uuid4

import psycopg


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return int(probe.getsockname()[1])


def postgres_programs() -> Path | None:
    """Debian and Ubuntu keep the server's programs off the PATH."""
    found = shutil.which("initdb") or max(Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None)
    return Path(found).resolve().parent if found else None


@contextmanager
def running_postgres(programs: Path, *settings: str) -> Iterator[str]:
    """Yields the server's URL without a database name. Settings are such as "fsync=off"."""
    folder, port = Path(tempfile.mkdtemp(prefix="bearingbook-postgres-")), free_port()
    as_user: dict[str, Any] = {}
    # PostgreSQL refuses to run as root.
    if os.name == "posix" and os.geteuid() == 0:
        shutil.chown(folder, "nobody")
        as_user = {"user": "nobody"}

    def run(program: str, *arguments: str) -> None:
        command = [str(programs / program), "-D", str(folder / "data"), *arguments]
        subprocess.run(command, cwd=folder, check=True, stdout=subprocess.DEVNULL, **as_user)

    options = (f"port={port}", "listen_addresses=127.0.0.1", "unix_socket_directories=''", *settings)
    try:
        run("initdb", "--username=postgres", "--auth=trust", "--encoding=UTF8", "--locale=C", "--no-sync")
        run(
            "pg_ctl",
            "-w",
            "-l",
            str(folder / "log"),
            "-o",
            " ".join(f"-c {each}" for each in options),
            "start",
        )
        try:
            yield f"postgresql://postgres@127.0.0.1:{port}"
        finally:
            run("pg_ctl", "-w", "-m", "immediate", "stop")
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def new_database(server_url: str) -> str:
    name = f"bearingbook_{uuid4().hex}"
    with psycopg.connect(f"{server_url}/postgres", autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}")
    return f"{server_url}/{name}"
