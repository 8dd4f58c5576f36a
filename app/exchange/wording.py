"""The reader's messages as the upload page shows them, above its own fields and table of columns."""

import re

from app.exchange.uploads import Status, Upload

_COMMAND_OPTION = re.compile(r' \(--[a-z-]+(?: "[^"]*"|[ a-z-]*)\)')
_PLAIN_MATCH = re.compile(r'Column ".*" is read as \w+\.')


def for_the_page(message: str) -> str:
    return _COMMAND_OPTION.sub(" below", message)


def page_notes(upload: Upload) -> list[str]:
    """Without those that the table of columns repeats, which would bury the warnings."""
    if upload.status == Status.IMPORTED:
        return [_COMMAND_OPTION.sub("", note) for note in upload.notes]
    return [for_the_page(note) for note in upload.notes if not _PLAIN_MATCH.fullmatch(note)]
