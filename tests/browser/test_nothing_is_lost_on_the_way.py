"""Faults of the network and of the server, each of which has cost other tools' users their data."""

import hashlib
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from datetime import timedelta
from http.client import HTTPException
from json import dumps
from urllib.request import Request, urlopen
from uuid import uuid4

import sqlalchemy as sa
from playwright.sync_api import expect
from werkzeug.wrappers import Response

from app.accounts.models import ApiToken
from app.core import clock
from app.core.storage import get_file
from app.inspections.models import Inspection, Observation
from app.photos.models import Photo
from app.register.bearings import set_bearing_retired
from scripts.postgres import free_port
from tests.browser.fieldwork import cut, jpeg, offsets, queue_many, stored
from tests.browser.tablet import Tablet
from tests.support.application import environment_of, user_with_role
from tests.support.browser import TABLET
from tests.support.fleet import inspection_body, make_bearing, open_findings
from tests.support.server import server_process, wait_until


def visit(tablet, offset, **more):
    tablet.start("B1")
    tablet.record("P1 / 1", longitudinal_mm=offset, **more)
    tablet.finish()


def put(url, body, token):
    headers = {"Authorization": token, "Content-Type": "application/json"}
    with urlopen(Request(url, body, headers, method="PUT"), timeout=60) as response:
        return response.status


def test_a_dropped_upload_and_a_lost_receipt_store_it_once(crew_tablet, network, ctx):
    tablet, photo, sent = crew_tablet, jpeg(), {}

    def drop_half_way(request, _):
        if request.method == "PUT":
            request.stream.read(request.content_length // 2)
            return cut(request)
        return None

    def drop_the_photo(request, forward):
        return drop_half_way(request, forward) if "/photos/" in request.path else None

    def lose_the_receipt(request, forward):
        if request.method == "PUT":
            forward()
            return cut(request)
        return None

    tablet.page.on("request", lambda each: each.method == "PUT" and sent.update({each.url: each}))
    network.fault = drop_half_way
    visit(tablet, 7, photo=photo)
    for fault, inspections, photos in [
        (drop_half_way, 0, 0),
        (lose_the_receipt, 1, 0),
        (drop_the_photo, 1, 0),
    ]:
        network.fault = fault
        tablet.send_now()
        expect(tablet.outbox("queued")).to_contain_text("cannot be reached")
        assert (len(stored(ctx, Inspection)), len(stored(ctx, Photo))) == (inspections, photos)
    network.fault = lose_the_receipt
    tablet.send_now()
    expect(tablet.outbox("queued")).to_contain_text("0 of 1 photo")
    network.fault = None
    tablet.sync()
    assert (offsets(ctx), len(stored(ctx, Photo))) == ([7], 1)


def test_sixteen_resends_at_once_store_it_once(crew_tablet, ctx):
    tablet = crew_tablet
    tablet.page.route("**/api/v1/inspections/*", lambda route: route.abort())
    with tablet.page.expect_request("**/api/v1/inspections/*") as caught:
        visit(tablet, 7, photo=jpeg())
    tablet.page.unroute("**/api/v1/inspections/*")
    first = caught.value
    request = first.url, first.post_data_buffer, first.headers["authorization"]
    # From threads, because a browser opens only six connections to one server.
    with ThreadPoolExecutor(16) as pool:
        statuses = sorted(pool.map(lambda _: put(*request), range(16)))
    tablet.sync()
    assert statuses == [200] * 15 + [201]
    assert (offsets(ctx), len(stored(ctx, Photo))) == ([7], 1)


def test_a_proxys_200_is_no_receipt(crew_tablet, network, ctx):
    tablet, photo = crew_tablet, jpeg()

    def wrong_hash(request, _):
        receipt = {"id": request.path.rpartition("/")[2], "sha256": "0" * 64}
        return Response(dumps(receipt), mimetype="application/json") if "/photos/" in request.path else None

    network.fault = lambda *_: Response("<h1>Welcome to the hotel's Wi-Fi</h1>", mimetype="text/html")
    visit(tablet, 7, photo=photo)
    tablet.page.reload()
    other_record = dumps({"id": str(uuid4()), "observations": 1})
    for fault in (network.fault, lambda *_: Response(other_record, mimetype="application/json"), wrong_hash):
        network.fault = fault
        tablet.send_now()
        expect(tablet.outbox("queued")).to_contain_text("Something other than the server answered")
    assert stored(ctx, Photo) == []
    network.fault = None
    tablet.sync()
    assert offsets(ctx) == [7]
    assert get_file(ctx.settings, hashlib.sha256(photo).hexdigest()) == photo


def test_saving_goes_on_and_the_queue_waits_when_the_sign_in_expires(crew_tablet, ctx):
    tablet = crew_tablet
    tablet.set_offline()
    tablet.page.context.clear_cookies()
    ctx.session.execute(sa.update(ApiToken).values(expires_at=ctx.now - timedelta(days=1)))
    ctx.session.commit()
    visit(tablet, 7)
    tablet.set_offline(False)
    tablet.shows("Waiting for Inspector to sign in again")
    visit(tablet, 8)
    tablet.is_saved()
    tablet.page.reload()
    expect(tablet.outbox("queued")).to_have_count(2)
    assert offsets(ctx) == []
    tablet.sign_in("inspector@example.org")
    tablet.sync()
    assert offsets(ctx) == [7, 8]


def test_a_retired_bearing_holds_up_nothing_else_and_can_be_corrected(crew_tablet, two_bearings, ctx):
    tablet, third = crew_tablet, make_bearing(ctx, bearing="3")
    tablet.take_offline("B1")
    set_bearing_retired(ctx, two_bearings[1].id, retired=True, reason="Entered twice")
    ctx.session.commit()
    tablet.set_offline()
    tablet.start("B1")
    tablet.record("P1 / 2", longitudinal_mm=2, photo=jpeg())
    tablet.record("P1 / 1", longitudinal_mm=1)
    tablet.finish()
    visit(tablet, 9)
    tablet.set_offline(False)
    expect(tablet.outbox("sent")).to_have_count(2)
    expect(tablet.outbox("refused")).to_contain_text("P1 / 2 has been retired")
    assert sorted(offsets(ctx)) == [1, 9]

    tablet.tap("Correct it")
    tablet.open_bearing("P1 / 2")
    tablet.tap("These are another bearing's readings")
    tablet.confirm("P1 / 3")
    tablet.is_at("P1 / 3")
    tablet.back_to_plan()
    tablet.finish()
    tablet.sync()
    last, (photo,) = stored(ctx, Observation)[-1], stored(ctx, Photo)
    assert (last.position_id, last.longitudinal_mm) == (third.id, 2)
    assert (photo.position_id, photo.record) == (third.id, last.inspection.uuid)


def test_a_refused_photo_holds_up_neither_the_readings_nor_other_photos(crew_tablet, ctx):
    visit(crew_tablet, 7, corrosion=b"not a picture", photo=jpeg())
    expect(crew_tablet.outbox("refused")).to_contain_text("A photo:")
    assert (offsets(ctx), len(stored(ctx, Photo))) == ([7], 1)
    crew_tablet.tap("Delete those photos")
    crew_tablet.confirm("Delete for good")
    expect(crew_tablet.outbox("sent")).to_have_count(1)


def test_two_crews_out_of_order_and_a_wrong_clock(crew_tablet, two_bearings, open_page, ctx):
    early, page = crew_tablet, open_page("engineer", TABLET)
    early.set_offline()
    visit(early, 7, corrosion="pitting")
    page.clock.set_system_time(clock.now() + timedelta(days=400))
    late = Tablet(page).open()
    late.take_offline("B1")
    visit(late, 8)
    late.sync()
    late.shows("clock was 400 days fast")
    early.set_offline(False)
    early.sync()

    second, first = stored(ctx, Observation)
    assert (first.longitudinal_mm, second.longitudinal_mm) == (7, 8)
    assert first.observed_at < second.observed_at <= clock.now() < second.device_observed_at
    assert (first.inspection.clock_warning, bool(second.inspection.clock_warning)) == (None, True)
    # The later look saw no rust, and it is the later look that counts, not the later arrival.
    assert "corrosion" not in open_findings(ctx, two_bearings[0])


def test_every_acknowledged_record_outlives_a_killed_server(
    app, ctx, chromium, two_bearings, token_for, tmp_path
):
    port, token, acknowledged = free_port(), f"Bearer {token_for('engineer')}", []
    body = dumps(inspection_body(two_bearings[1], locked=False)).encode()

    def load(url):
        with suppress(OSError, HTTPException):
            while put(f"{url}/api/v1/inspections/{(uuid := uuid4())}", body, token) == 201:
                acknowledged.append(str(uuid))

    def on_the_server():
        return {str(inspection.uuid) for inspection in stored(ctx, Inspection)}

    with chromium.new_context(base_url=f"http://127.0.0.1:{port}", **TABLET) as context:
        tablet = Tablet(context.new_page())
        with (
            ThreadPoolExecutor(4) as pool,
            server_process(environment_of(app), tmp_path / "log", port=port) as server,
        ):
            tablet.page.goto("/field/")
            tablet.sign_in(user_with_role(ctx, "inspector").email)
            tablet.take_offline("B1")
            tablet.set_offline()
            queue_many(tablet, range(20))
            tablet.go("outbox", "Outbox")
            for _ in range(4):
                pool.submit(load, server.url)
            wait_until(lambda: len(acknowledged) > 10)
            with tablet.page.expect_response("**/api/v1/inspections/*"):
                tablet.set_offline(False)
        tablet.send_now()
        waiting = tablet.outbox("queued").count()
        assert 0 < waiting < 20
        with server_process(environment_of(app), tmp_path / "log", port=port):
            assert on_the_server() >= set(acknowledged)
            assert len([each for each in offsets(ctx) if each is not None]) >= 20 - waiting
            tablet.sync()
    assert sorted(each for each in offsets(ctx) if each is not None) == list(range(20))
