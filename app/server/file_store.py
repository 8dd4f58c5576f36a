"""Watching the bucket, and moving into it the files that were stored before it was set."""

from datetime import timedelta

from flask import current_app
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import ServiceUnavailable

from app.core import clock
from app.core.bucket import StoreUnavailable, bucket_of
from app.core.context import Context
from app.core.storage import move_to_bucket

_LONGEST_RUN = timedelta(minutes=4)


def tend_bucket(ctx: Context) -> None:
    """A bucket that fails makes this job fail, which /healthz shows before a crew finds out."""
    if bucket := bucket_of(ctx.settings):
        bucket.get("0" * 64)
        for _ in move_to_bucket(ctx.settings):
            if clock.now() - ctx.now > _LONGEST_RUN:
                return


def store_unavailable(error: StoreUnavailable) -> ResponseReturnValue:
    return current_app.handle_http_exception(
        ServiceUnavailable(f"{error}, so nothing was saved. Try again shortly.")
    )
