import re

import pytest

from app.accounts.passwords import issue_link
from app.accounts.users import find_user
from tests.support.application import PASSWORD, Browserless, user_with_role


@pytest.fixture
def visitor(app):
    client = Browserless(app, app.response_class)
    client.read_csrf_token("/login")
    return client


def sign_in(client, password=PASSWORD, url="/login"):
    return client.submit(url, {"email": "Viewer@example.org", "password": password})


def test_the_sixth_wrong_password_is_throttled_until_time_has_passed(ctx, visitor, set_clock):
    user_with_role(ctx, "viewer")
    set_clock("2030-01-01T12:00")
    assert [sign_in(visitor, "guess").status_code for _ in range(5)] == [401] * 5
    assert sign_in(visitor).status_code == 429
    set_clock("2030-01-01T12:16")
    assert sign_in(visitor).status_code == 302


@pytest.mark.sqlite_only
@pytest.mark.parametrize(
    ("wanted", "reached"),
    [("/bridges", "/bridges"), ("//example.org", "/"), ("/\\example.org", "/"), ("https://example.org", "/")],
)
def test_signing_in_leads_only_to_this_site(ctx, visitor, wanted, reached):
    user_with_role(ctx, "viewer")
    assert sign_in(visitor, url=f"/login?next={wanted}").location == reached


def test_the_first_admins_link_works_once(ctx, visitor):
    link = f"/welcome/{issue_link(ctx, None)}"
    ctx.session.commit()
    account = {"name": "Owner", "email": "owner@example.org"}
    short = visitor.submit(link, account | {"password": "short"})
    assert (short.status_code, "owner@example.org" in short.text) == (422, True)
    assert visitor.submit(link, account | {"password": PASSWORD}).status_code == 302
    assert find_user(ctx.session, "owner@example.org").role == "admin"
    assert visitor.get(link).status_code == 404


def test_blocking_a_user_ends_their_session_and_their_tokens(ctx, web, api):
    browser, program = web("inspector"), api("inspector")
    user = user_with_role(ctx, "inspector")
    assert api("admin").patch(f"/api/v1/users/{user.id}", json={"active": False}).status_code == 200
    assert (browser.get("/").status_code, program.get("/api/v1/me").status_code) == (302, 401)


def test_a_revoked_token_stops_working_and_only_its_owner_or_an_admin_revokes_it(api):
    client = api("viewer")
    (token,) = client.get("/api/v1/tokens").json
    assert api("engineer").delete(f"/api/v1/tokens/{token['id']}").status_code == 404
    assert client.delete(f"/api/v1/tokens/{token['id']}").status_code == 204
    assert client.get("/api/v1/me").status_code == 401


def test_the_last_admin_cannot_step_down(api):
    admin = api("admin")
    response = admin.patch(f"/api/v1/users/{admin.get('/api/v1/me').json['id']}", json={"role": "viewer"})
    assert (response.status_code, "no admin" in response.json["message"]) == (422, True)
    assert admin.get("/api/v1/me").json["role"] == "admin"


@pytest.mark.sqlite_only
def test_a_new_password_signs_other_browsers_out(ctx, web, visitor):
    first = web("viewer")
    sign_in(visitor)
    changed = first.submit(
        "/account/password", {"current_password": PASSWORD, "password": "another long one"}
    )
    assert changed.status_code == 302
    assert (first.get("/").status_code, visitor.get("/").status_code) == (200, 302)


@pytest.mark.sqlite_only
def test_an_admin_adds_a_user_who_then_chooses_a_password(web, visitor):
    page = web("admin").submit("/users/new", {"email": "crew@example.org", "role": "inspector"})
    link = re.search(r"/welcome/[\w-]+", page.text)[0]
    visitor.submit(link, {"password": PASSWORD})
    assert visitor.get("/api/v1/me").json["role"] == "inspector"


@pytest.mark.sqlite_only
def test_the_commands_add_a_user_and_print_a_bare_token(app, command):
    added = command("user", "add", "a@example.org", "--role", "engineer", "--password-stdin", stdin=PASSWORD)
    token = command("token", "a@example.org").stdout.strip()
    me = app.test_client().get("/api/v1/me", headers={"Authorization": f"Bearer {token}"})
    assert (added.exit_code, me.json["role"]) == (0, "engineer")
    unknown = command("token", "nobody@example.org")
    assert (unknown.exit_code, "nobody@example.org" in unknown.stderr) == (2, True)


@pytest.mark.sqlite_only
def test_pages_forbid_inline_and_outside_scripts(visitor):
    policy = visitor.get("/login").headers["Content-Security-Policy"]
    assert "default-src 'self'" in policy
    assert "unsafe" not in policy
