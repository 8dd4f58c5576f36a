"""Routes for sending, listing and fetching photos."""

from typing import Any, Literal
from uuid import UUID

from flask import Response, current_app, jsonify, request
from flask.typing import ResponseReturnValue
from marshmallow import ValidationError
from werkzeug.exceptions import RequestEntityTooLarge

from app.core.context import Role
from app.core.db import db
from app.core.errors import Refused, TooLarge
from app.core.group_commit import commit_with_others
from app.core.runtime import context, settings
from app.core.storage import get_file
from app.photos import schemas
from app.photos.formats import EXTENSIONS, LARGEST_BYTES, TOO_MANY_BYTES
from app.photos.models import Photo
from app.photos.pictures import LONGEST_SIDES, Size, exact_rendition, rendition
from app.photos.queries import photo_query
from app.photos.storing import edit_photo, fetch_photo, insert_photos, store_file
from app.web.access import accepts_up_to, requires
from app.web.api import ApiBlueprint, api_page, committed, given, list_args, page_of

api = ApiBlueprint("photos", __name__, "Photos")

Values = dict[str, Any]

_UPLOAD = schemas.UploadSchema()
_ROOM_FOR_FORM_FIELDS = 64 * 1024
_BYTES = {"type": "string", "format": "binary"}
_IMAGES = {media_type: {"schema": _BYTES} for media_type in EXTENSIONS}
_MULTIPART = {"schema": {"type": "object", "required": ["file"], "properties": {"file": _BYTES}}}


@api.put("/photos/<uuid:photo_id>")
@requires(Role.INSPECTOR)
@accepts_up_to(LARGEST_BYTES + _ROOM_FOR_FORM_FIELDS)
@api.doc(
    parameters=[{"in": "query", "schema": schemas.UploadSchema}],
    requestBody={"required": True, "content": {**_IMAGES, "multipart/form-data": _MULTIPART}},
)
@api.response(201, schemas.PhotoReceiptSchema, description="Stored durably.")
@api.alt_response(200, schema=schemas.PhotoReceiptSchema, description="A resend.", success=True)
@api.alt_response(409, description="The same id was stored with other bytes.")
@api.alt_response(413, description="Over 30 MB or 100 megapixels.")
@api.alt_response(422, description="Not a whole JPEG, PNG, WebP or HEIC photo, or a parameter is wrong.")
def put_photo(photo_id: UUID) -> ResponseReturnValue:
    """Store a photo under an id that the sender made. Sending it again is safe, and changes nothing."""
    content, fields = _upload()
    row = store_file(context(), photo_id, content, _UPLOAD.load(fields | request.args.to_dict()))
    is_new = commit_with_others(insert_photos, row)
    return jsonify(id=photo_id, sha256=row["sha256"], size_bytes=len(content)), 201 if is_new else 200


def _upload() -> tuple[bytes, dict[str, str]]:
    if request.mimetype != "multipart/form-data":
        return request.get_data(cache=False), {}
    if "file" not in request.files:
        raise ValidationError({"file": ["Send the photo as a part named file, or as the whole body."]})
    return request.files["file"].read(), request.form.to_dict()


@api.errorhandler(RequestEntityTooLarge)
def _too_large(_: RequestEntityTooLarge) -> ResponseReturnValue:
    return current_app.handle_user_exception(TooLarge(TOO_MANY_BYTES))


@api.get("/photos")
@requires(Role.VIEWER)
@api.arguments(list_args(schemas.PhotoFilterSchema), location="query")
@api.response(200, page_of(schemas.PhotoSchema))
def list_photos(args: Values) -> Values:
    """Photos, the latest first."""
    return api_page(photo_query(given(args)), args)


@api.get("/photos/<uuid:photo_id>")
@requires(Role.VIEWER)
@api.response(200, schemas.PhotoSchema)
def get_photo(photo_id: UUID) -> Photo:
    """What is known of a photo."""
    return fetch_photo(db.session, photo_id)


@api.patch("/photos/<uuid:photo_id>")
@requires(Role.INSPECTOR)
@api.arguments(schemas.PhotoEditSchema)
@api.response(200, schemas.PhotoSchema)
def patch_photo(values: Values, photo_id: UUID) -> Photo:
    """Change a photo's caption, marks or bearing. An inspector may change only their own."""
    return committed(edit_photo(context(), photo_id, values))


@api.get("/photos/<uuid:photo_id>/<any(original,display,thumbnail):size>")
@requires(Role.VIEWER)
@api.doc(responses={200: {"description": "The picture.", "content": _IMAGES}})
@api.alt_response(304, description="The copy named in If-None-Match is still right.", success=True)
def picture(photo_id: UUID, size: Size | Literal["original"]) -> Response:
    """The bytes as received, or an upright JPEG of at most 1,600 or 400 pixels a side, without marks."""
    photo = fetch_photo(db.session, photo_id)
    # Frees the connection while a large photo waits its turn to be decoded.
    db.session.close()
    tag = photo.sha256 if size == "original" else f"{photo.sha256}-{LONGEST_SIDES[size]}"
    # A browser may keep it, but must ask each time, so that signing out hides it.
    headers = {"ETag": f'"{tag}"', "Cache-Control": "private, no-cache"}
    if request.if_none_match.contains_weak(tag):
        return Response(status=304, headers=headers)
    if size == "original":
        headers["Content-Disposition"] = f'inline; filename="{photo.uuid}.{EXTENSIONS[photo.media_type]}"'
        return Response(get_file(settings(), photo.sha256), mimetype=photo.media_type, headers=headers)
    try:
        return Response(exact_rendition(settings(), photo, size), mimetype="image/jpeg", headers=headers)
    except Refused:
        # With no tag, so that the real picture takes its place once the file is back.
        return Response(rendition(settings(), photo, size), mimetype="image/jpeg")
