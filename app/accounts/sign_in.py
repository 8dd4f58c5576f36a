"""Pages for getting in and out."""

import re

from flask import Blueprint, flash, redirect, request, session, url_for
from flask.typing import ResponseReturnValue

from app.accounts.guard import start_session
from app.accounts.models import User
from app.accounts.passwords import check_sign_in, open_link, use_link
from app.accounts.schemas import FirstAdminSchema, PasswordSchema, SignInSchema
from app.accounts.users import has_admin
from app.core.context import Role
from app.core.runtime import context
from app.web.access import public, requires
from app.web.forms import Form

pages = Blueprint("sign_in", __name__, template_folder="templates")

# Browsers read "//host" and "/\host" as another site, and skip tabs and line breaks inside them.
_OWN_ADDRESS = re.compile(r"/(?![/\\])[^\x00-\x1f\\]*")


@pages.route("/login", methods=["GET", "POST"])
@public
def sign_in() -> ResponseReturnValue:
    form, ctx = Form(SignInSchema()), context()
    if form.submitted:
        with form.saving():
            values = form.load()
            user = check_sign_in(ctx, values["email"], values["password"], request.remote_addr or "")
            return _enter(user, request.args.get("next", ""))
    return form.page("accounts/sign_in.html", title="Sign in", bare=True, has_admin=has_admin(ctx.session))


@pages.post("/logout")
@requires(Role.VIEWER)
def sign_out() -> ResponseReturnValue:
    session.clear()
    return redirect(url_for(".sign_in"))


@pages.route("/welcome/<secret>", methods=["GET", "POST"])
@public
def welcome(secret: str) -> ResponseReturnValue:
    ctx = context()
    is_first = open_link(ctx, secret).user_id is None
    form = Form(FirstAdminSchema() if is_first else PasswordSchema())
    if form.submitted:
        with form.saving():
            response = _enter(use_link(ctx, secret, form.load()), "")
            flash("Your password is set, and you are signed in.")
            return response
    title = "Create the admin account" if is_first else "Choose your password"
    return form.page(title=title, intro="This link works once.", submit="Save and sign in", bare=True)


def _enter(user: User, wanted: str) -> ResponseReturnValue:
    session.clear()
    start_session(user)
    return redirect(wanted if _OWN_ADDRESS.fullmatch(wanted) else f"{request.script_root}/")
