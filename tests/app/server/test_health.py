import pytest
import sqlalchemy as sa

from app.core.jobs import tick


def test_healthz_gives_the_schedulers_last_run_and_notices_when_it_stops(app, set_clock):
    def health():
        answer = app.test_client().get("/healthz").json
        return answer["status"], answer["scheduler"]["last_run"], answer["scheduler"]["stalled"]

    assert health() == ("ok", None, False)
    set_clock("2024-03-01T12:00")
    tick(app)
    assert health() == ("ok", "2024-03-01T12:00:00+00:00", False)
    set_clock("2024-03-01T12:06")
    assert health() == ("degraded", "2024-03-01T12:00:00+00:00", True)


@pytest.mark.sqlite_only
def test_healthz_fails_when_the_database_does(app, ctx):
    ctx.session.execute(sa.text("ALTER TABLE job_runs RENAME TO hidden"))
    try:
        response = app.test_client().get("/healthz")
    finally:
        ctx.session.execute(sa.text("ALTER TABLE hidden RENAME TO job_runs"))
    assert (response.status_code, response.json["status"]) == (503, "down")
