"""What the installation form asks, on the tablet and in the browser alike."""

from collections.abc import Iterable
from typing import Any

from marshmallow import validate

from analytics.acceptance.entries import Entry
from analytics.acceptance.installation import SETTING_ENTRIES
from analytics.bearing import Bearing
from app.acceptance.entry_fields import fields_for
from app.core import fields as f
from app.inspections.schemas import ValuesSchema

DIMENSIONS = ("height_mm", "length_mm", "width_mm")
PHOTOS = "installed"


def _reading(name: str) -> Entry:
    """With an inspection's own label and bounds, since the answer becomes an inspection's reading."""
    field = ValuesSchema().fields[name]
    (bounds,) = (each for each in field.validators if isinstance(each, validate.Range))
    about = field.metadata
    low, high = bounds.min or 0, bounds.max or 0
    return Entry(name, about["title"], "number", about["unit"], low, high, help=about.get("description", ""))


READINGS = [
    _reading(name)
    for name in (
        "structure_temp_c",
        "air_temp_c",
        "longitudinal_mm",
        "transverse_mm",
        *DIMENSIONS,
        "sliding_gap_mm",
    )
]
ALL_ENTRIES = (*SETTING_ENTRIES, *READINGS)
LABELS = {entry.name: entry.label for entry in ALL_ENTRIES}


def reading_entries(bearing: Bearing) -> list[Entry]:
    asked = {
        "longitudinal_mm": bearing.moves_along,
        "transverse_mm": bearing.moves_across,
        "sliding_gap_mm": bearing.has_sliding_sheet,
    }
    return [entry for entry in READINGS if asked.get(entry.name, True)]


def answer_fields(entries: Iterable[Entry]) -> dict[str, Any]:
    return fields_for(entries) | {"notes": f.text("Notes", lines=True, longest=10_000)}


# Takes every type's questions, since a unit's type may be corrected while a tablet is away.
InstallationAnswersSchema = f.InputSchema.from_dict(answer_fields(ALL_ENTRIES), name="InstallationAnswers")
