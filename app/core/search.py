"""Text search that ignores case and accents, the same on every database."""

import re
import unicodedata

import sqlalchemy as sa

_ACCENTS = re.compile("[\u0300-\u036f]")
_MOST_WORDS = 8


def searchable(*texts: str | None) -> str:
    return _ACCENTS.sub("", unicodedata.normalize("NFKD", " ".join(filter(None, texts)).casefold()))


def matches(query: str, *columns: sa.SQLColumnExpression[str]) -> sa.ColumnElement[bool]:
    """Every word of the query is in one of the columns, which hold `searchable` text."""
    words = searchable(query).split()[:_MOST_WORDS]
    return sa.and_(
        sa.true(), *(sa.or_(*(c.contains(word, autoescape=True) for c in columns)) for word in words)
    )
