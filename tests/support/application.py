"""The application on an empty database, and ways to act on it as each role."""

import os
import shutil
from dataclasses import replace
from datetime import UTC, datetime
from functools import cache

import pytest
from click.testing import CliRunner
from flask.testing import FlaskClient
from sqlalchemy.orm import Session
from werkzeug.security import generate_password_hash

from app.accounts.tokens import issue_token
from app.accounts.users import create_user, find_user
from app.cli import cli
from app.core import clock
from app.core.context import Context
from app.core.db import Base, db
from app.core.settings import load_settings
from app.factory import create_app
from scripts.postgres import new_database

PASSWORD = "correct horse battery"
# One round, because a real hash would take most of the suite's time.
_PASSWORD_HASH = generate_password_hash(PASSWORD, "pbkdf2:sha256:1")


@pytest.fixture(scope="session")
def _applications(request, tmp_path_factory):
    """Building the application is slow, so each kind of database has one, emptied between tests."""

    @cache
    def application(kind):
        variables = {"BEARINGBOOK_DATA": str(tmp_path_factory.mktemp(kind))}
        if kind == "postgresql":
            variables["BEARINGBOOK_DATABASE_URL"] = new_database(request.getfixturevalue("postgres_server"))
        app = create_app(load_settings(variables))
        app.testing = True
        with app.app_context():
            return app, app.extensions["settings"], db.engine

    return application


@pytest.fixture
def app(_applications, database_kind):
    app, settings, engine = _applications(database_kind)
    app.extensions["settings"] = settings
    with engine.begin() as connection:
        for table in reversed(Base.metadata.sorted_tables):
            if table.name != "secrets":
                connection.execute(table.delete())
    for path in settings.data.iterdir():
        if path.is_dir():
            shutil.rmtree(path)
        elif not path.name.startswith("bearingbook.sqlite3"):
            path.unlink()
    return app


@pytest.fixture
def configure(app):
    """configure(SMTP_HOST="127.0.0.1") sets BEARINGBOOK_SMTP_HOST for this test."""

    def set_variables(**variables):
        settings = app.extensions["settings"]
        app.extensions["settings"] = replace(settings, variables={**settings.variables, **variables})

    return set_variables


@pytest.fixture
def set_clock(monkeypatch):
    """set_clock("2024-03-01T12:00") stops this process's clock there, in UTC."""

    def stop_at(text):
        instant = datetime.fromisoformat(text).replace(tzinfo=UTC)
        monkeypatch.setattr(clock, "now", lambda: instant)

    return stop_at


class LiveContext:
    """A Context that follows the clock and the settings, as a new request's would."""

    def __init__(self, app, session, user=None):
        self._app, self.session, self.user = app, session, user

    def frozen(self):
        return Context(self.session, self._app.extensions["settings"], clock.now(), self.user)

    def __getattr__(self, name):
        return getattr(self.frozen(), name)

    def acting_as(self, role):
        return LiveContext(self._app, self.session, user_with_role(self, role).actor)


@pytest.fixture
def ctx(app, _applications, database_kind):
    """For calling operations. Commit before a client, command or server looks; roll back to see theirs."""
    with Session(_applications(database_kind)[2]) as session:
        yield LiveContext(app, session)


def user_with_role(ctx, role, email=None):
    email = email or f"{role}@example.org"
    user = find_user(ctx.session, email)
    if user is None:
        user = create_user(ctx, {"email": email, "name": email.partition("@")[0].capitalize(), "role": role})
        user.password_hash = _PASSWORD_HASH
    ctx.session.commit()
    return user


class Browserless(FlaskClient):
    """A signed-in client that submits forms with their CSRF token."""

    csrf_token = ""

    def read_csrf_token(self, url):
        self.csrf_token = self.get(url).text.split('name="csrf_token" value="')[1].split('"')[0]

    def submit(self, url, data=None, **options):
        return self.post(url, data={**(data or {}), "csrf_token": self.csrf_token}, **options)


@pytest.fixture
def web(app, ctx):
    """web("engineer") is a client signed in with a cookie."""

    @cache
    def signed_in(role):
        client, email = Browserless(app, app.response_class), user_with_role(ctx, role).email
        client.read_csrf_token("/login")
        assert client.submit("/login", {"email": email, "password": PASSWORD}).status_code == 302
        client.read_csrf_token("/account")
        return client

    return signed_in


@pytest.fixture
def token_for(ctx):
    @cache
    def token(role):
        secret = issue_token(ctx, user_with_role(ctx, role).id, "Test")
        ctx.session.commit()
        return secret

    return token


@pytest.fixture
def api(app, token_for):
    """api("inspector") is a client that sends a bearer token."""

    def with_token(role):
        client = app.test_client()
        client.environ_base["HTTP_AUTHORIZATION"] = f"Bearer {token_for(role)}"
        return client

    return with_token


def variables_of(app):
    return {f"BEARINGBOOK_{name}": value for name, value in app.extensions["settings"].variables.items()}


def environment_of(app):
    """For a subprocess that works on this test's database."""
    return {**os.environ, **variables_of(app)}


@pytest.fixture
def command(app):
    """command("due", "--json") runs `bearingbook` on this test's database."""

    def run(*arguments, stdin=None):
        arguments = [str(argument) for argument in arguments]
        return CliRunner().invoke(cli, arguments, input=stdin, env=variables_of(app), catch_exceptions=False)

    return run
