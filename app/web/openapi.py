"""The API's spec, and a page for trying it that needs no outside host."""

from pathlib import Path
from threading import Lock
from typing import Any

import flask_swagger_ui
from flask import Flask, render_template
from flask_smorest import Api

from app.web.access import API_PREFIX, public
from app.web.layout import assets

API_CONFIG: dict[str, Any] = {
    "API_TITLE": "Bearingbook",
    "API_VERSION": "v1",
    "OPENAPI_VERSION": "3.1.0",
    "API_SPEC_OPTIONS": {
        "security": [{"token": []}],
        "components": {"securitySchemes": {"token": {"type": "http", "scheme": "bearer"}}},
    },
}


def schema_name(schema: Any) -> str:
    """A schema that is used whole and in part needs a name for each."""
    name = (schema if isinstance(schema, type) else type(schema)).__name__.removesuffix("Schema")
    return f"{name}Patch" if getattr(schema, "partial", None) else name


def install_api_docs(app: Flask, api: Api) -> None:
    app.register_blueprint(assets("swagger", Path(flask_swagger_ui.__file__).parent / "dist"))
    undescribed, describing = app.extensions.setdefault("undescribed_routes", []), Lock()

    @app.get(f"{API_PREFIX}/openapi.json")
    @public
    def openapi() -> Any:
        with describing:
            while undescribed:
                undescribed.pop(0)()
        return api.spec.to_dict()

    @app.get(f"{API_PREFIX}/docs")
    @public
    def api_docs() -> str:
        return render_template("api_docs.html")
