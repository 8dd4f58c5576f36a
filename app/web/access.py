"""Marks that say who may use a route. A route with no mark is closed to everyone."""

from collections.abc import Callable
from typing import TypeVar

from flask import request

from app.core.context import Role

View = TypeVar("View", bound=Callable[..., object])

API_PREFIX = "/api/v1"
PUBLIC = "public"


def requires(role: Role | str) -> Callable[[View], View]:
    """Goes directly under the route decorator."""

    def mark(view: View) -> View:
        view.access = role  # type: ignore[attr-defined]
        return view

    return mark


def public(view: View) -> View:
    return requires(PUBLIC)(view)


def is_api_request() -> bool:
    return request.path.startswith("/api/")


def accepts_up_to(size_bytes: int) -> Callable[[View], View]:
    """Raises the size limit of a route that takes files."""

    def mark(view: View) -> View:
        view.largest_request = size_bytes  # type: ignore[attr-defined]
        return view

    return mark
