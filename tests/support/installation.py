"""An installation of its own, apart from the shared test application, and all that its database holds."""

import os
import resource
import sqlite3
import threading
from contextlib import closing, contextmanager
from dataclasses import dataclass

import pytest
import sqlalchemy as sa
from click.testing import CliRunner
from werkzeug.serving import make_server

from app.backups.snapshots import engine_for
from app.cli import cli
from app.core.db import Base, db
from app.core.settings import load_settings
from app.factory import create_app
from scripts.postgres import new_database


@dataclass
class Installation:
    variables: dict

    @property
    def settings(self):
        return load_settings(self.variables)

    @property
    def environment(self):
        return {**os.environ, **self.variables}

    @property
    def sqlite_file(self):
        return self.settings.data / "bearingbook.sqlite3"

    def run(self, *arguments):
        return CliRunner().invoke(cli, list(map(str, arguments)), env=self.variables, catch_exceptions=False)

    def execute(self, statement):
        with engine_for(self.settings.database_url) as engine, engine.begin() as connection:
            result = connection.execute(sa.text(statement))
            return [tuple(row) for row in result] if result.returns_rows else None

    def contents(self):
        return contents_of(self.settings.database_url)

    @contextmanager
    def opened(self):
        app = create_app(self.settings)
        try:
            yield app
        finally:
            with app.app_context():
                db.engine.dispose()


@pytest.fixture
def installation(request, tmp_path_factory):
    """installation("postgresql") has an empty data folder and an empty database."""

    def empty(kind="sqlite", **settings):
        settings["DATA"] = str(tmp_path_factory.mktemp("installation"))
        if kind == "postgresql":
            settings["DATABASE_URL"] = new_database(request.getfixturevalue("postgres_server"))
        return Installation({f"BEARINGBOOK_{name}": value for name, value in settings.items()})

    return empty


def contents_of(database):
    """Every row as Python values, by table. A restore starts the scheduler's own table afresh."""
    tables = [table for table in Base.metadata.sorted_tables if table.name != "job_runs"]
    with engine_for(database) as engine, engine.connect() as connection:
        return {
            table.name: [
                row._asdict() for row in connection.execute(table.select().order_by(*table.primary_key))
            ]
            for table in tables
        }


def is_sound(path):
    with closing(sqlite3.connect(path)) as database:
        return database.execute("PRAGMA integrity_check").fetchall() == [("ok",)]


def disk_full_at(size_bytes):
    """A `preexec_fn` after which the kernel refuses to let the process grow any file past this size."""
    return lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size_bytes, size_bytes))


@contextmanager
def serving(application):
    """Yields the loopback address of any WSGI application."""
    server = make_server("127.0.0.1", 0, application, threaded=True)
    threading.Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
    try:
        yield f"http://127.0.0.1:{server.port}"
    finally:
        server.shutdown()
        server.server_close()
