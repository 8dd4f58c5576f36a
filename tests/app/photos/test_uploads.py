import hashlib
import json
from concurrent.futures import ThreadPoolExecutor
from io import BytesIO
from uuid import uuid4

import pytest
from PIL import Image

from app.core.jobs import tick
from app.photos.simulated import simulated_photo
from app.register.bearings import set_bearing_retired
from tests.support.fleet import inspection_body, make_bearing, make_bridge

PHOTO = simulated_photo(1, "Test")
ARROW = {"kind": "arrow", "x1": 0.1, "y1": 0.1, "x2": 0.5, "y2": 0.5}


@pytest.fixture
def send(api):
    """Sends a photo under a new id, and returns what the server then knows of it."""

    def send(content=PHOTO, **parameters):
        url = f"/api/v1/photos/{uuid4()}"
        response = api("inspector").put(url, data=content, query_string=parameters)
        assert response.status_code == 201, response.text
        return api("viewer").get(url).json

    return send


def test_a_photo_is_kept_byte_for_byte_with_all_that_came_with_it(ctx, api, send):
    make_bridge(ctx, timezone="Asia/Kolkata")
    position, record = make_bearing(ctx), str(uuid4())
    said = {
        "record": record,
        "question": "corrosion",
        "caption": "<b>Rust</b>",
        "latitude": -1.5,
        "longitude": 0,
    }
    photo = send(
        **said,
        bridge="B1",
        support="P1",
        bearing="1",
        taken_at="2021-03-10T10:00",
        annotations=json.dumps([ARROW]),
    )
    assert photo.items() >= said.items()
    assert (photo["position_id"], photo["annotations"]) == (position.id, [ARROW])
    assert photo["taken_at"] == "2021-03-10T04:30:00+00:00"
    assert photo["sha256"] == hashlib.sha256(PHOTO).hexdigest()
    assert api("viewer").get(f"/api/v1/photos/{photo['id']}/original").data == PHOTO
    thumbnail = api("viewer").get(f"/api/v1/photos/{photo['id']}/thumbnail")
    assert Image.open(BytesIO(thumbnail.data)).size == (400, 300)


def test_a_resend_gets_the_same_receipt_and_other_bytes_a_conflict(api):
    client, photo_id = api("inspector"), str(uuid4())
    first, again, other = (
        client.put(f"/api/v1/photos/{photo_id}", data=content) for content in (PHOTO, PHOTO, PHOTO + b" ")
    )
    assert (first.status_code, again.status_code, other.status_code) == (201, 200, 409)
    receipt = {"id": photo_id, "sha256": hashlib.sha256(PHOTO).hexdigest(), "size_bytes": len(PHOTO)}
    assert first.json == again.json == receipt


def test_sixteen_parallel_resends_store_it_once(api):
    url, clients = f"/api/v1/photos/{uuid4()}", [api("inspector") for _ in range(16)]
    with ThreadPoolExecutor(16) as pool:
        statuses = sorted(pool.map(lambda client: client.put(url, data=PHOTO).status_code, clients))
    assert statuses == [200] * 15 + [201]
    assert len(api("viewer").get("/api/v1/photos").json["items"]) == 1


@pytest.mark.sqlite_only
def test_a_resend_puts_back_a_file_that_went_missing(ctx, api, send):
    url = f"/api/v1/photos/{send()['id']}"
    next(ctx.settings.data.glob("files/*/*")).unlink()
    assert api("viewer").get(f"{url}/original").status_code == 404
    assert "ETag" not in api("viewer").get(f"{url}/display").headers
    assert api("inspector").put(url, data=PHOTO).status_code == 200
    assert api("viewer").get(f"{url}/original").data == PHOTO


@pytest.mark.sqlite_only
def test_the_content_decides_the_type_whatever_the_name_and_header_say(api):
    url, picture = f"/api/v1/photos/{uuid4()}", BytesIO()
    Image.new("RGB", (8, 8)).save(picture, "PNG")
    parts = {"file": (BytesIO(picture.getvalue()), "page.html", "text/html"), "caption": "In a form"}
    assert api("inspector").put(url, data=parts).status_code == 201
    assert api("viewer").get(f"{url}/original").mimetype == "image/png"
    assert api("viewer").get(url).json["caption"] == "In a form"
    page = api("inspector").put(f"/api/v1/photos/{uuid4()}", data=b"<svg/>", content_type="image/jpeg")
    assert (page.status_code, "not a JPEG" in page.json["message"]) == (422, True)


def test_a_label_finds_a_bearing_that_was_renamed_and_retired(ctx, send):
    position = make_bearing(ctx)
    make_bearing(ctx, bearing="2")
    position.name = "Left"
    set_bearing_retired(ctx, position.id, retired=True, reason="Span removed")
    ctx.session.commit()
    photo = send(label_code=position.label_code.lower(), bridge="B1", support="P1", bearing="2")
    assert photo["position_id"] == position.id


def test_names_that_match_nothing_are_kept_until_someone_places_the_photo(ctx, api, send):
    position, names = make_bearing(ctx), {"bridge": "B1", "support": "Old name", "bearing": "1"}
    photo = send(**names)
    assert (photo["bridge_id"], photo["position_id"], photo["sent_place"]) == (
        position.bridge_id,
        None,
        names,
    )
    assert api("viewer").get("/api/v1/photos?placed=no").json["items"] == [photo]
    placed = api("engineer").patch(f"/api/v1/photos/{photo['id']}", json={"position_id": position.id}).json
    assert (placed["position_id"], placed["sent_place"]) == (position.id, None)


def test_photos_sent_before_and_after_their_inspection_both_find_its_bearing(app, ctx, api, send):
    position, record = make_bearing(ctx), uuid4()
    early = send(inspection=record, bridge="Old number", support="P1", bearing="1")
    api("inspector").put(f"/api/v1/inspections/{record}", json=inspection_body(position))
    late = send(record=record, support="P1", bearing="1")
    tick(app)
    listed = api("viewer").get(f"/api/v1/photos?position_id={position.id}&record={record}").json["items"]
    assert {photo["id"] for photo in listed} == {early["id"], late["id"]}


@pytest.mark.sqlite_only
def test_a_time_in_the_future_gives_way_to_the_time_of_receipt(send):
    photo = send(taken_at="2199-01-01T00:00")
    assert photo["taken_at"] == photo["received_at"]


@pytest.mark.sqlite_only
def test_a_wrong_parameter_is_named_and_nothing_is_stored(ctx, api):
    wrong = [
        ("record", "7"),
        ("latitude", "91"),
        ("latitude", "nan"),
        ("latitude", "45"),
        ("taken_at", "yesterday"),
        ("caption", "\0"),
        ("annotations", "[" * 5000),
        ("annotations", "{}"),
        ("annotations", json.dumps([ARROW | {"x1": float("inf")}])),
        ("annotations", json.dumps([ARROW | {"kind": "star"}])),
        ("annotations", json.dumps([ARROW] * 51)),
    ]
    for name, value in wrong:
        response = api("inspector").put(f"/api/v1/photos/{uuid4()}", data=PHOTO, query_string={name: value})
        assert (response.status_code, response.json["message"].startswith(name)) == (422, True), value
    assert list(ctx.settings.data.glob("files/*/*")) == []


@pytest.mark.sqlite_only
def test_a_body_over_30_mb_is_refused_before_it_is_read(api):
    body = BytesIO(PHOTO)
    claim = {"CONTENT_LENGTH": str(31 * 2**20), "wsgi.input": body}
    response = api("inspector").put(f"/api/v1/photos/{uuid4()}", environ_overrides=claim)
    assert (response.status_code, "30 MB" in response.json["message"], body.tell()) == (413, True, 0)


@pytest.mark.sqlite_only
def test_a_browser_may_keep_a_picture_but_needs_a_sign_in_each_time(app, api, send):
    url = f"/api/v1/photos/{send()['id']}/display"
    first = api("viewer").get(url)
    assert first.headers["Cache-Control"] == "private, no-cache"
    kept = {"If-None-Match": first.headers["ETag"]}
    assert api("viewer").get(url, headers=kept).status_code == 304
    assert app.test_client().get(url, headers=kept).status_code == 401


def test_the_list_is_filtered_by_bridge_and_date_with_the_latest_first(ctx, api, send):
    make_bearing(ctx)
    days = [send(bridge="B1", taken_at=f"2021-03-{day}T23:30")["id"] for day in (10, 11, 12, 13)]
    send(taken_at="2021-03-11T10:00")
    listed = api("viewer").get("/api/v1/photos?bridge=B1&taken_from=2021-03-11&taken_to=2021-03-12").json
    assert [photo["id"] for photo in listed["items"]] == [days[2], days[1]]


@pytest.mark.sqlite_only
def test_an_inspector_may_change_only_their_own_photos(api, send):
    own, other = f"/api/v1/photos/{send()['id']}", f"/api/v1/photos/{uuid4()}"
    api("engineer").put(other, data=PHOTO)
    assert api("inspector").patch(own, json={"annotations": [ARROW]}).json["annotations"] == [ARROW]
    assert api("inspector").patch(other, json={"caption": "Mine now"}).status_code == 403
