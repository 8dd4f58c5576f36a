"""The parts that every /api/v1 route is built from."""

import json
from functools import partial
from typing import Any, TypeVar

import flask_smorest
import sqlalchemy as sa
from flask import Flask, request
from marshmallow import EXCLUDE, Schema, fields
from webargs.flaskparser import FlaskParser
from werkzeug.exceptions import BadRequest

from app.core import fields as f
from app.core.db import db
from app.web.access import API_PREFIX

T = TypeVar("T")


def committed(result: T) -> T:
    """Commit what an operation did, and pass its result on."""
    db.session.commit()
    return result


def json_body() -> Any:
    try:
        return json.loads(request.get_data())
    except (ValueError, RecursionError) as error:
        raise BadRequest(f"The body is not valid JSON: {error}") from None


class _Parser(FlaskParser):
    """webargs reads a body of another content type as empty, and then names the wrong fault."""

    def _raw_load_json(self, req: Any) -> Any:
        return json_body() if req.get_data() else {}


class ApiBlueprint(flask_smorest.Blueprint):
    ARGUMENTS_PARSER = _Parser()

    def __init__(self, name: str, import_name: str, description: str) -> None:
        super().__init__(f"api_{name}", import_name, url_prefix=API_PREFIX, description=description)

    def register_views_in_doc(self, api: Any, app: Flask, spec: Any, **options: Any) -> None:
        """Put off until the spec is asked for, since it would take a fifth of every command's start."""
        describe = partial(super().register_views_in_doc, api, app, spec, **options)
        app.extensions["undescribed_routes"].append(describe)


class PageArgs(f.InputSchema):
    """Subclass it to add a list's filters."""

    class Meta:
        unknown = EXCLUDE

    page = f.whole("Page", 1, 1_000_000, load_default=1)
    per_page = f.whole("Rows on a page", 1, 500, load_default=100)


def list_args(filters: type[Schema]) -> type[Schema]:
    """A page's filters, with paging, for the route that gives the same list."""
    return type(f"{filters.__name__.removesuffix('Schema')}Args", (PageArgs, filters), {})


def given(args: dict[str, Any]) -> dict[str, Any]:
    """The filters that were set, without the paging."""
    return {
        name: value for name, value in args.items() if value is not None and name not in ("page", "per_page")
    }


def page_of(item: type[Schema]) -> type[Schema]:
    members: dict[str, fields.Field[Any]] = {
        "items": fields.List(fields.Nested(item)),
        "page": fields.Integer(),
        "next_page": fields.Integer(allow_none=True),
    }
    return Schema.from_dict(dict(members), name=f"{item.__name__.removesuffix('Schema')}Page")


def api_page(query: sa.Select[*tuple[Any, ...]], args: dict[str, Any]) -> dict[str, Any]:
    """One page of an ordered query: its entities if it selects one, or else its rows."""
    page, size = args["page"] or 1, args["per_page"] or 100
    result = db.session.execute(query.limit(size + 1).offset((page - 1) * size))
    items = result.scalars().all() if len(result.keys()) == 1 else result.all()
    return {"items": items[:size], "page": page, "next_page": page + 1 if len(items) > size else None}
