"""A full disk or a kill, at the worst moment, leaves the data as it was."""

import errno
import os
import subprocess
import sys
from uuid import uuid4

import pytest
import sqlalchemy as sa

from app.core.db import db
from app.core.storage import stored_digests
from app.photos.simulated import simulated_photo
from tests.support.application import environment_of
from tests.support.fleet import inspect, inspection_body, make_bearing
from tests.support.installation import contents_of, disk_full_at, is_sound
from tests.support.server import ROOT

# Killed with every row written, as the import is about to commit them.
KILLED = """
import os, sqlalchemy as sa
from app.cli import main

@sa.event.listens_for(sa.Engine, "commit")
def die(connection):
    if connection.exec_driver_sql("SELECT count(*) FROM units").scalar() > 1:
        os.kill(os.getpid(), 9)
main()
"""


@pytest.fixture
def importing(app, ctx, tmp_path):
    """Runs an import of 600 bearings in a process of its own, beside one that is already there."""
    inspect(ctx, make_bearing(ctx), locked=True)
    rows = (f"N{n // 20},P1,{n},pot,fixed,2020-01-01,{'x' * 70}{n}\n" for n in range(600))
    (file := tmp_path / "b.csv").write_text(
        "bridge,support,bearing,type,fixity,installed,serial\n" + "".join(rows)
    )

    def run(*program, **options):
        command = [sys.executable, "-B", *program, "import", "bearings", file]
        return subprocess.run(
            command, cwd=ROOT, env=environment_of(app), capture_output=True, text=True, **options
        )

    return run


def test_a_kill_during_an_import_leaves_nothing_of_it(ctx, importing):
    before = contents_of(ctx.settings.database_url)
    assert importing("-c", KILLED).returncode == -9
    assert contents_of(ctx.settings.database_url) == before


@pytest.mark.sqlite_only
def test_a_full_disk_during_an_import_is_explained_and_leaves_nothing_of_it(ctx, importing):
    before = contents_of(ctx.settings.database_url)
    ctx.session.execute(sa.text("PRAGMA wal_checkpoint(TRUNCATE)"))
    run = importing("-m", "app", preexec_fn=disk_full_at(100_000))
    assert (run.returncode, "nothing was saved" in run.stderr, "disk" in run.stderr) == (2, True, True), (
        run.stderr
    )
    assert contents_of(ctx.settings.database_url) == before
    assert is_sound(ctx.settings.data / "bearingbook.sqlite3")


@pytest.mark.sqlite_only
def test_a_full_database_gives_no_receipt_and_the_resend_is_stored(app, ctx, api):
    def cap(connection, *_):
        connection.execute("PRAGMA max_page_count=1")

    url, client = f"/api/v1/inspections/{uuid4()}", api("inspector")
    body = inspection_body(make_bearing(ctx), locked=True, notes="\U0001f309" * 2000)
    ctx.session.execute(sa.text("VACUUM"))
    with app.app_context():
        engine = db.engine
    sa.event.listen(engine, "checkout", cap)
    try:
        refused = client.put(url, json=body)
    finally:
        sa.event.remove(engine, "checkout", cap)
        engine.dispose()
    assert (refused.status_code, "disk is full" in refused.json["message"]) == (507, True)
    assert client.put(url, json=body).status_code == 201


@pytest.mark.sqlite_only
def test_a_photo_that_does_not_fit_gives_no_receipt_and_leaves_no_part(ctx, api, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    url, photo = f"/api/v1/photos/{uuid4()}", simulated_photo(1, "Test", width=64)
    with monkeypatch.context() as patched:
        patched.setattr(os, "fsync", full)
        patched.setattr("app.core.storage._sync_folder", lambda _: None)
        assert api("inspector").put(url, data=photo).status_code == 507
    assert list(ctx.settings.data.glob("files/*/*")) == []
    assert api("inspector").put(url, data=photo).status_code == 201
    assert len(stored_digests(ctx.settings)) == 1
