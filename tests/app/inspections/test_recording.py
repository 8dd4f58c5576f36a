from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime
from uuid import uuid4

import pytest
import sqlalchemy as sa
from marshmallow import ValidationError

from app.core.errors import Conflict
from app.inspections.models import Inspection, Observation, UnitState
from app.inspections.receiving import Submission, receive
from app.inspections.recording import revise_observation
from app.inspections.schemas import InspectionSchema
from app.register.bearings import set_bearing_retired
from tests.support.fleet import SOUND, inspect, inspection_body, make_bearing, make_bridge, open_findings


def put(client, body, key=None):
    return client.put(f"/api/v1/inspections/{key or uuid4()}", json=body)


def count(ctx, model):
    return ctx.session.scalar(sa.select(sa.func.count()).select_from(model))


def test_a_resend_gets_the_same_receipt_and_other_content_a_conflict(ctx, api):
    position, key, client = make_bearing(ctx), uuid4(), api("inspector")
    body = inspection_body(position, longitudinal_mm=35, locked="yes")
    first, again = put(client, body, key), put(client, body, key)
    other = put(client, inspection_body(position, longitudinal_mm=5), key)
    assert (first.status_code, again.status_code, other.status_code) == (201, 200, 409)
    assert first.json == again.json
    assert {"locked_in", "design_movement_exceeded"} <= {found["code"] for found in first.json["findings"]}
    assert count(ctx, Observation) == 1


def test_sixteen_parallel_resends_are_stored_once(ctx, api):
    body, key = inspection_body(make_bearing(ctx), **SOUND), uuid4()
    clients = [api("inspector") for _ in range(16)]
    with ThreadPoolExecutor(16) as pool:
        statuses = sorted(pool.map(lambda client: put(client, body, key).status_code, clients))
    assert statuses == [200] * 15 + [201]
    assert (count(ctx, Inspection), count(ctx, Observation)) == (1, 1)


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"air_temp_c": 900}, "air_temp_c"),
        ({"observed_at": "2150-01-01T00:00"}, "observed_at"),
        ({"observed_at": "2019-01-01T00:00"}, "observed_at"),
        ({"bearing": "9"}, "bearing"),
        ({"support": "P9"}, "support"),
        ({"longitudinal_mm": "NaN"}, "longitudinal_mm"),
        ({"longitudinal_mm": True}, "longitudinal_mm"),
        ({"corrosion": "lots"}, "corrosion"),
        ({"notes": "a\x00b"}, "notes"),
        ({"longitudnal_mm": 4}, "longitudnal_mm"),
    ],
)
def test_an_impossible_value_is_named_and_nothing_is_saved(ctx, api, change, field):
    body = inspection_body(make_bearing(ctx), **SOUND)
    body["observations"].append({**body["observations"][0], **change})
    response = put(api("inspector"), body)
    assert (response.status_code, list(response.json["errors"])) == (422, [f"observations.1.{field}"])
    assert count(ctx, Inspection) == 0


def test_an_alarming_value_is_accepted_and_flagged(ctx, api):
    position = make_bearing(ctx)
    assert put(api("inspector"), inspection_body(position, longitudinal_mm=400)).status_code == 201
    assert open_findings(ctx, position)["capacity_exceeded"].immediate


def test_over_a_thousand_observations_are_refused_with_the_limit(ctx, api):
    body = inspection_body(make_bearing(ctx))
    body["observations"] *= 1001
    response = put(api("inspector"), body)
    assert (response.status_code, "1,000" in response.json["message"]) == (413, True)


def test_a_resend_is_acknowledged_even_after_its_bearing_was_retired(ctx, api):
    position, key = make_bearing(ctx), uuid4()
    body = inspection_body(position, **SOUND)
    put(api("inspector"), body, key)
    set_bearing_retired(ctx, position.id, retired=True, reason="Span removed")
    ctx.session.commit()
    assert put(api("inspector"), body, key).status_code == 200


def test_a_time_without_a_zone_is_the_bridges(ctx):
    make_bridge(ctx, timezone="Asia/Kolkata")
    inspect(ctx, make_bearing(ctx), "2021-03-10T05:30", **SOUND)
    assert ctx.session.scalar(sa.select(Observation.observed_at)) == datetime(2021, 3, 10, tzinfo=UTC)


def test_a_wrong_tablet_clock_is_corrected_and_flagged(ctx, api, set_clock):
    set_clock("2024-06-01T12:00")
    body = inspection_body(make_bearing(ctx), "2031-06-01T10:00Z", **SOUND) | {"sent_at": "2031-06-01T12:00Z"}
    response = put(api("inspector"), body)
    stored = ctx.session.scalars(sa.select(Observation)).one()
    assert "clock" in response.json["warnings"][0]
    assert (stored.observed_at, stored.device_observed_at.year) == (
        datetime(2024, 6, 1, 10, tzinfo=UTC),
        2031,
    )


def test_state_follows_the_time_of_observation_not_of_arrival(ctx):
    position = make_bearing(ctx)
    inspect(ctx, position, "2022-03-10T10:00", locked=True)
    inspect(ctx, position, "2021-03-10T10:00", locked=False)
    inspect(ctx, position, "2023-03-10T10:00", corrosion="none")
    assert set(open_findings(ctx, position)) == {"locked_in"}


def test_a_bearing_that_was_not_reached_is_still_not_inspected(ctx):
    position = make_bearing(ctx)
    inspect(ctx, position, not_reached="River in flood", air_temp_c=20)
    assert ctx.session.get(UnitState, position.unit.id).action is None


def test_a_correction_is_a_new_revision_and_the_old_one_stays(ctx):
    position = make_bearing(ctx)
    inspect(ctx, position, longitudinal_mm=120)
    old = ctx.session.scalars(sa.select(Observation)).one()
    new = revise_observation(ctx.acting_as("engineer"), old.id, {"longitudinal_mm": 12.0}, "Decimal slip")
    assert (old.longitudinal_mm, old.superseded, new.revises_id) == (120, True, old.id)
    assert (new.revised_by.role, new.revision_reason) == ("engineer", "Decimal slip")
    assert open_findings(ctx, position) == {}
    with pytest.raises(Conflict):
        revise_observation(ctx, old.id, {"longitudinal_mm": 13.0}, "Again")


def test_inspections_stored_together_keep_their_own_authors_findings_and_refusals(ctx):
    locked, sound = make_bearing(ctx), make_bearing(ctx, "B2")
    first, second = ctx.acting_as("inspector").user, ctx.acting_as("engineer").user
    key = uuid4()
    sent = [
        (key, inspection_body(locked, locked=True), first),
        (uuid4(), inspection_body(sound, bearing="9"), first),
        (uuid4(), inspection_body(sound, **SOUND), second),
        (key, inspection_body(locked, locked=True), first),
        (key, inspection_body(locked, locked=False), first),
    ]
    batch = [Submission(uuid, InspectionSchema().load(body), author, ctx.now) for uuid, body, author in sent]
    new, refused, clear, resent, other = receive(ctx, batch)
    assert ([found["code"] for found in new[0]["findings"]], clear[0]["findings"]) == (["locked_in"], [])
    assert (resent, type(refused), type(other)) == ((new[0], False), ValidationError, Conflict)
    authors = ctx.session.scalars(sa.select(Inspection.author_id).order_by(Inspection.bridge_id)).all()
    assert authors == [first.id, second.id]
