from datetime import timedelta

from flask import Flask

from app.core.bucket import StoreUnavailable
from app.core.context import Role
from app.core.feature import Feature, Job, NavLink
from app.server import health, trust
from app.server.file_store import store_unavailable, tend_bucket
from app.server.proxy import behind_proxy


def _setup(app: Flask) -> None:
    app.register_error_handler(StoreUnavailable, store_unavailable)
    if proxies := app.extensions["settings"].variables.get("PROXY"):
        app.wsgi_app = behind_proxy(app.wsgi_app, proxies)  # type: ignore[method-assign, assignment]


FEATURE = Feature(
    pages=[health.pages, trust.pages],
    nav=[NavLink("Admin", 60, "Set up a tablet", "qr-code", "trust.trust", Role.INSPECTOR)],
    jobs=[Job("file store", timedelta(minutes=5), tend_bucket)],
    setup=_setup,
)
