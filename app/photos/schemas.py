"""What may be said about a photo, and what the API says back."""

import json
from typing import Any

from marshmallow import EXCLUDE, Schema, ValidationError, fields, post_load, validate, validates_schema

from app.core import fields as f

MOST_MARKS = 50
PLACE_NAMES = ("label_code", "bridge", "support", "bearing")


def _uuid(label: str, help: str) -> fields.UUID:
    messages: dict[str, Any] = {"invalid_uuid": "This must be a UUID."}
    return fields.UUID(
        allow_none=True, error_messages=messages, metadata={"title": label, "description": help}
    )


def _caption() -> fields.String:
    return f.text("Caption", longest=2000, lines=True)


def _share(label: str) -> fields.Float:
    """A finger may slip off the picture's edge."""
    return f.number(
        label, "", -1, 2, required=True, help="A share of the upright picture, from its top left."
    )


class MarkSchema(f.InputSchema):
    """An arrow points from 1 to 2. A circle has its centre at 1 and passes through 2."""

    kind = f.choice("Kind", ("arrow", "circle"), required=True)
    x1, y1, x2, y2 = _share("x1"), _share("y1"), _share("x2"), _share("y2")


def _marks() -> fields.List[Any]:
    length = validate.Length(max=MOST_MARKS, error="A photo may have {max} marks at most.")
    return fields.List(fields.Nested(MarkSchema), allow_none=True, validate=length)


class _MarksAsText(fields.String):
    _MARKS = _marks()

    def _deserialize(self, value: Any, attr: Any, data: Any, **kwargs: Any) -> Any:
        try:
            return self._MARKS.deserialize(json.loads(value) if isinstance(value, str) else value)
        except (ValueError, RecursionError):
            raise ValidationError("This must be a JSON list of marks.") from None


class UploadSchema(f.InputSchema):
    class Meta:
        unknown = EXCLUDE

    record = _uuid("Record", "The id of its inspection or task result, which may arrive later.")
    inspection = _uuid("Inspection", "The same as `record`.")
    label_code = f.text("Label code", longest=20, help="Finds the bearing even if it has been renamed.")
    bridge = f.text("Bridge", longest=80)
    support = f.text("Support", longest=80)
    bearing = f.text("Bearing", longest=80)
    question = f.text("Question", help="The name of the form's question that it shows.")
    caption = _caption()
    taken_at = f.instant("Taken", help="The bridge's time, unless it has a zone. By default, from the photo.")
    latitude = f.number("Latitude", "°", -90, 90, help="By default, from the photo.")
    longitude = f.number("Longitude", "°", -180, 180)
    annotations = _MarksAsText(
        allow_none=True,
        metadata={"description": 'JSON: a list of {"kind": "arrow" or "circle", "x1", "y1", "x2", "y2"}.'},
    )

    @validates_schema
    def _whole_position(self, values: dict[str, Any], **_: Any) -> None:
        if (values.get("latitude") is None) != (values.get("longitude") is None):
            raise ValidationError({"latitude": ["Give both latitude and longitude, or neither."]})

    @post_load
    def _one_record(self, values: dict[str, Any], **_: Any) -> dict[str, Any]:
        inspection = values.pop("inspection", None)
        return values | {"record": values.get("record") or inspection}


class PhotoFormSchema(f.InputSchema):
    position_id = f.row_id("Bearing")
    caption = _caption()


class PhotoEditSchema(PhotoFormSchema):
    annotations = _marks()


class PhotoFilterSchema(f.InputSchema):
    bridge = f.text("Bridge", longest=80, help="Its number.")
    bridge_id = f.row_id("Bridge")
    position_id = f.row_id("Bearing")
    record = _uuid("Record", "The id of an inspection or a task result.")
    question = f.text("Question")
    taken_from = f.day("Taken from", help="A UTC date.")
    taken_to = f.day("Taken to", help="A UTC date.")
    placed = f.yes_no("Matched to a bearing")


class PhotoReceiptSchema(Schema):
    id = fields.String()
    sha256 = fields.String(metadata={"description": "Of the bytes stored. Compare it with your own."})
    size_bytes = fields.Integer()


class PhotoSchema(PhotoReceiptSchema):
    id = fields.String(attribute="uuid")
    record = fields.String(allow_none=True)
    bridge_id = fields.Integer(allow_none=True)
    position_id = fields.Integer(allow_none=True)
    sent_place = fields.Dict(
        allow_none=True, metadata={"description": "The names that it came with, if they match no bearing."}
    )
    question = fields.String(allow_none=True)
    caption = fields.String(allow_none=True)
    annotations = _marks()
    media_type = fields.String()
    width = fields.Integer()
    height = fields.Integer()
    taken_at = fields.DateTime()
    latitude = fields.Float(allow_none=True)
    longitude = fields.Float(allow_none=True)
    received_at = fields.DateTime()
    author_id = fields.Integer(allow_none=True)
