from typing import Any

from app.core.context import Context
from app.register.models import Unit


def recheck(ctx: Context, unit: Unit, system: str) -> dict[str, Any] | None:
    return None
