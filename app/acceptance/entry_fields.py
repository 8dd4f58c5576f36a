"""Schema fields for the entries that analytics.acceptance asks for."""

from collections.abc import Iterable, Mapping
from typing import Any

from marshmallow import ValidationError, fields

from analytics.acceptance.entries import Entry
from app.core import fields as f


def field_for(entry: Entry, label: str = "", *, required: bool = False) -> fields.Field[Any]:
    label = label or entry.label
    common: dict[str, Any] = {"required": required, "help": entry.help}
    match entry.kind:
        case "number":
            return f.number(label, entry.unit, entry.low, entry.high, **common)
        case "whole":
            return f.whole(label, int(entry.low), int(entry.high), **common)
        case "yes_no":
            return f.yes_no(label, **common)
        case "choice":
            return f.choice(label, entry.choices or {}, **common)


def fields_for(entries: Iterable[Entry], required: Iterable[str] = ()) -> dict[str, Any]:
    return {entry.name: field_for(entry, required=entry.name in required) for entry in entries}


def recorded(values: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in values.items() if value is not None}


def load_entries(entries: Iterable[Entry], values: Mapping[str, Any], under: str) -> dict[str, Any]:
    """Without the blanks. Faults are named `under` the field that held the values."""
    try:
        return recorded(f.InputSchema.from_dict(fields_for(entries))().load(values))
    except ValidationError as error:
        raise ValidationError({under: error.messages}) from None
