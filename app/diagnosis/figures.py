"""Static charts, for PDFs and for pages that run no script."""

from app.core.context import Context
from app.register.models import Unit


def movement_svgs(ctx: Context, unit: Unit) -> list[bytes]:
    return []
