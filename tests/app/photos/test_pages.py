from io import BytesIO

import pytest
import sqlalchemy as sa

from app.photos.models import Photo
from app.photos.simulated import simulated_photo
from tests.support.fleet import inspect, make_bearing


def files(*contents):
    return [(BytesIO(content), f"{number}.jpg") for number, content in enumerate(contents, 1)]


@pytest.mark.sqlite_only
def test_photos_from_a_computer_are_added_all_or_none_and_only_once(ctx, web):
    position, client = make_bearing(ctx), web("inspector")
    url = f"/bearings/{position.id}/photos/new"
    one, two = (simulated_photo(seed, "Test", width=64) for seed in (1, 2))
    refused = client.submit(url, {"file": files(one, two[:-20])})
    assert "2.jpg: This photo is damaged" in refused.text
    assert ctx.session.scalars(sa.select(Photo)).all() == []
    for _ in range(2):
        assert client.submit(url, {"file": files(one, two), "caption": "North face"}).status_code == 302
    stored = ctx.session.execute(sa.select(Photo.position_id, Photo.caption)).all()
    assert stored == [(position.id, "North face")] * 2
    assert web("viewer").get(f"/bearings/{position.id}").text.count("/thumbnail") == 2


@pytest.mark.sqlite_only
def test_a_photo_added_to_an_inspection_can_be_given_its_bearing_later(ctx, web):
    position, client = make_bearing(ctx), web("inspector")
    visit = inspect(ctx, position, locked=False)
    client.submit(
        f"/inspections/{visit.id}/photos/new", {"file": files(simulated_photo(1, "Test", width=64))}
    )
    photo = ctx.session.scalars(sa.select(Photo)).one()
    assert (photo.record, photo.bridge_id, photo.position_id) == (visit.uuid, position.bridge_id, None)
    assert client.submit(f"/photos/{photo.uuid}/edit", {"position_id": position.id}).status_code == 302
    assert "B1,P1,1" in client.get("/photos?format=csv").text
