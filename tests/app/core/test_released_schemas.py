"""tests/schemas holds a backup made by each release, from scripts/store_schema.py. None is ever remade."""

import sqlite3
from contextlib import closing
from zipfile import ZipFile

import pytest

from app.core.migrate import known_schemas
from app.core.storage import get_file
from app.demo.building import PASSWORD
from tests.support.application import Browserless
from tests.support.crawling import crawl
from tests.support.server import ROOT

STORED = sorted(ROOT.glob("tests/schemas/*.zip"))
# "table" or "table.column", for what a later migration has removed or rewritten on purpose.
CHANGED_SINCE = {"alembic_version"}


def raw_rows(path, columns=None):
    """By table, with the names of its columns. Given those of an older database, it reads only them."""
    with closing(sqlite3.connect(path)) as database:
        columns = columns or {
            table: [
                f"{table}.[{column[1]}]"
                for column in database.execute(f"PRAGMA table_info({table})")
                if f"{table}.{column[1]}" not in CHANGED_SINCE
            ]
            for (table,) in database.execute("SELECT name FROM sqlite_master WHERE type = 'table'")
            if table not in CHANGED_SINCE and not table.startswith("sqlite_")
        }
        selects = {table: f"SELECT {', '.join(names)} FROM {table}" for table, names in columns.items()}
        return columns, {table: sorted(database.execute(sql), key=repr) for table, sql in selects.items()}


def test_every_schema_but_an_unreleased_latest_is_stored():
    assert [path.stem for path in STORED] in (known_schemas(), known_schemas()[:-1])


@pytest.mark.parametrize("stored", STORED, ids=lambda path: path.stem)
def test_its_database_and_its_backup_open_whole(installation, stored):
    upgraded = installation()
    with ZipFile(stored) as archive:
        archive.extractall(upgraded.settings.data)
    columns, rows = raw_rows(upgraded.sqlite_file)
    assert min(len(rows[table]) for table in ("observations", "findings", "photos", "work_orders")) > 0

    with upgraded.opened() as app:
        upgraded.execute("DELETE FROM secrets WHERE name = 'session'")
        assert raw_rows(upgraded.sqlite_file, columns)[1] == rows
        contents = upgraded.contents()
        client = Browserless(app, app.response_class)
        client.read_csrf_token("/login")
        client.submit("/login", {"email": "admin@example.org", "password": PASSWORD})
        statuses = {url: response.status_code for url, response in crawl(client, each_kind=1)}
    assert {url: status for url, status in statuses.items() if status >= 400} == {}
    assert len(statuses) > 50

    for kind in ("sqlite", "postgresql"):
        restored = installation(kind)
        assert restored.run("restore", stored).exit_code == 0
        assert restored.contents() == contents
        photos = contents["photos"]
        assert [len(get_file(restored.settings, p["sha256"])) for p in photos] == [
            p["size_bytes"] for p in photos
        ]
