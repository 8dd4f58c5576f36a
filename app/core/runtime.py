"""The Context of the running request, command or job."""

from flask import current_app, g

from app.core import clock
from app.core.context import Context
from app.core.db import db
from app.core.settings import Settings


def settings() -> Settings:
    loaded: Settings = current_app.extensions["settings"]
    return loaded


def context() -> Context:
    return Context(db.session, settings(), clock.now(), g.get("actor"))
