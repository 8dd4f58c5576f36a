"""The server's log, which goes to standard error for the service manager to keep."""

import logging
import time

from app.core.errors import Refused
from app.core.settings import PREFIX, Settings

_LEVELS = ("error", "warning", "info")


def log_level(settings: Settings) -> str:
    level = settings.variables.get("LOG_LEVEL", "warning").lower()
    if level not in _LEVELS:
        raise Refused(f"{PREFIX}LOG_LEVEL must be one of: {', '.join(_LEVELS)}.")
    return level.upper()


def start_logging(settings: Settings) -> None:
    formatter = logging.Formatter("%(asctime)s %(levelname)s %(name)s: %(message)s", "%Y-%m-%dT%H:%M:%SZ")
    formatter.converter = time.gmtime
    handler = logging.StreamHandler()
    handler.setFormatter(formatter)
    logging.basicConfig(level=log_level(settings), handlers=[handler])
