"""Makers' names and lots are free text in the register, and one may be written in many ways."""

import re
import unicodedata
from collections.abc import Collection

import sqlalchemy as sa
from sqlalchemy.orm import InstrumentedAttribute, Session

from app.core.search import searchable
from app.register.models import Unit

_LEGAL_FORMS = frozenset(
    {
        *("ab", "ag", "and", "bv", "co", "company", "corp", "corporation", "gmbh", "inc", "incorporated"),
        *("kg", "limited", "llc", "llp", "ltd", "nv", "p", "plc", "private", "pte", "pty", "pvt", "sa"),
        *("sas", "spa", "srl"),
    }
)
_COURTESY = re.compile(r"\s*(m/s\b|messrs\b|the\b)")


def name_key(name: str) -> str:
    """ "M/s. Éclair & Sons (P) Ltd." and "ECLAIR AND SONS" have one key."""
    text = searchable(name)
    if courtesy := _COURTESY.match(text):
        text = text[courtesy.end() :]
    parts = _parts(re.sub(r"(?<=\b\w)\.(?=\w\b)", "", text).replace("&", " and "))
    while len(parts) > 1 and parts[-1] in _LEGAL_FORMS:
        parts.pop()
    return "".join(parts) or searchable(name)


def lot_key(lot: str) -> str:
    """ "L-12/3" and "l12 3" have one key, and "L-1/23" has another."""
    return " ".join(re.findall(r"\d+|[^\d\s]+", " ".join(_parts(searchable(lot))))) or lot


def spellings_of(session: Session, keys: Collection[str]) -> list[str]:
    """The makers' names in the register that have one of these keys."""
    return [name for name in distinct_values(session, Unit.manufacturer) if name_key(name) in keys]


def distinct_values(
    session: Session, column: InstrumentedAttribute[str | None], *conditions: sa.ColumnElement[bool]
) -> list[str]:
    """Hops along the index from each value to the next, where DISTINCT would visit every unit."""
    least = sa.select(sa.func.min(column).label("value")).where(*conditions)
    hops = least.cte("hops", recursive=True)
    following = least.where(column > hops.c.value).correlate(hops).scalar_subquery()
    hops = hops.union_all(sa.select(following).where(hops.c.value.is_not(None)))
    return [value for value in session.scalars(sa.select(hops.c.value)) if value]


def _parts(text: str) -> list[str]:
    """Split by character class, since a regular expression's \\w drops Devanagari's vowel signs."""
    return "".join(each if unicodedata.category(each)[0] in "LMN" else " " for each in text).split()
