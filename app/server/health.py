"""`/healthz`, for a monitor."""

from typing import Any

import sqlalchemy as sa
from flask import Blueprint

from app.core.db import db
from app.core.models import JobRun
from app.web.access import public

pages = Blueprint("health", __name__)


@pages.get("/healthz")
@public
def healthz() -> dict[str, Any]:
    last_run = db.session.scalar(sa.select(sa.func.max(JobRun.finished_at)))
    return {"status": "ok", "scheduler": {"last_run": last_run and last_run.isoformat()}}
