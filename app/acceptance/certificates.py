"""Documents attached to a lot. They are kept as they came, and their content is not read."""

import io
from collections.abc import Mapping
from typing import Any

from flask import Response, send_file

from analytics.acceptance.lots import CERTIFICATES
from app.acceptance.lots import author_of, lock_open_lot, rejudge
from app.acceptance.models import Certificate, Lot
from app.acceptance.results import withdraw
from app.core.changes import log_change
from app.core.context import Context
from app.core.db import fetch, lock
from app.core.errors import Refused, TooLarge
from app.core.storage import get_file, put_file

LARGEST_MB = 25
# Over the limit, so that a file which breaks it gets our own message.
LARGEST_REQUEST = 4 * LARGEST_MB * 1_000_000
EXTENSIONS = {"application/pdf": "pdf", "image/jpeg": "jpg", "image/png": "png"}


def attach(ctx: Context, lot_id: int, content: bytes, values: Mapping[str, Any]) -> Certificate:
    """A decided lot takes one too, since its certificate of conformity follows the decision."""
    fetch(ctx.session, Lot, lot_id)
    if len(content) > LARGEST_MB * 1_000_000:
        raise TooLarge(f"A certificate may be at most {LARGEST_MB} MB.")
    media_type, kind = _media_type(content), values["kind"]
    digest = put_file(ctx.settings, content)
    lot = lock(ctx.session, Lot, lot_id)
    for each in lot.certificates:
        if (each.sha256, each.kind, each.withdrawn_at) == (digest, kind, None):
            return each
    certificate = Certificate(
        kind=kind,
        name=values.get("name") or CERTIFICATES[kind],
        media_type=media_type,
        size_bytes=len(content),
        sha256=digest,
        author=author_of(ctx),
        added_at=ctx.now,
    )
    lot.certificates.append(certificate)
    log_change(ctx, "attached", certificate, f"{certificate.name} to {lot.label}")
    rejudge(ctx, lot)
    return certificate


def withdraw_certificate(ctx: Context, certificate_id: int, reason: str) -> Lot:
    certificate = fetch(ctx.session, Certificate, certificate_id)
    lot = lock_open_lot(ctx, certificate.lot_id)
    withdraw(ctx, certificate, reason)
    log_change(ctx, "withdrew", certificate, f"{certificate.name} from {lot.label}", reason=reason)
    return rejudge(ctx, lot)


def download_certificate(ctx: Context, certificate_id: int) -> Response:
    certificate = fetch(ctx.session, Certificate, certificate_id)
    name = (
        f"lot-{certificate.lot_id}-{certificate.kind}-{certificate.id}.{EXTENSIONS[certificate.media_type]}"
    )
    content = io.BytesIO(get_file(ctx.settings, certificate.sha256))
    return send_file(content, certificate.media_type, as_attachment=True, download_name=name)


def _media_type(content: bytes) -> str:
    if not content:
        raise Refused("No file was sent, or it is empty.")
    if content.startswith(b"\xff\xd8\xff"):
        return "image/jpeg"
    if content.startswith(b"\x89PNG\r\n\x1a\n"):
        return "image/png"
    # Readers allow a PDF some bytes before its header, and scanners use that.
    if b"%PDF-" in content[:1024]:
        return "application/pdf"
    raise Refused("This file is not a PDF, JPEG or PNG.")
