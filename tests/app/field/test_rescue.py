import base64
import hashlib
import json
from datetime import timedelta
from io import BytesIO
from uuid import uuid4

import pytest

from app.core.models import Change
from app.inspections.models import Inspection, Observation
from app.photos.models import Photo
from app.register.bearings import set_bearing_retired
from app.review.deciding import return_inspection
from tests.browser.fieldwork import jpeg, offsets, stored
from tests.support.application import user_with_role
from tests.support.fleet import inspect, make_bearing


def item(kind, body, **more):
    return {
        "type": kind,
        "id": str(uuid4()),
        "author": "inspector@example.org",
        "bridge": "B1",
        "body": body,
        **more,
    }


def reading(position, offset, at="2024-05-01T10:00:00Z"):
    place = {"support": "P1", "bearing": position.name, "label_code": position.label_code}
    return {**place, "observed_at": at, "longitudinal_mm": offset, "notes": "Maß", "answers": {}}


def visit(*readings, **more):
    return item("inspection", {"bridge": "B1", "kind": "routine", "observations": list(readings)}, **more)


def photo(content):
    digest = hashlib.sha256(content).hexdigest()
    return item("photo", {"bridge": "B1"}, sha256=digest, content=base64.b64encode(content).decode())


def file_of(*items, exported_at="2024-05-02T10:00:00Z"):
    heading = {"bearingbook_rescue": 1, "exported_at": exported_at, "items": len(items)}
    return "".join(f"{json.dumps(each, ensure_ascii=False)}\n" for each in (heading, *items))


@pytest.fixture
def bearings(ctx):
    user_with_role(ctx, "inspector")
    return [make_bearing(ctx, bearing=name) for name in "12"]


@pytest.fixture
def rescue(api):
    def results(content):
        answer = api("engineer").post("/api/v1/field/rescue", data=content)
        return [each["result"] for each in answer.json]

    return results


def test_every_kind_is_stored_once_under_its_author(rescue, bearings, survey, ctx):
    returned = inspect(ctx, bearings[1], "2024-05-01T10:00:00Z", longitudinal_mm=5)
    return_inspection(ctx, returned.id, comment="Sign?")
    ctx.session.commit()
    task = {"kind": "survey", "key": "seat", "done_at": "2024-05-01T10:00:00Z", "answers": {"swept": True}}
    correction = {"reason": "", "observations": [reading(bearings[1], -5)]}
    content = file_of(
        visit(reading(bearings[0], 1)),
        item("correction", correction, inspection=str(returned.uuid), draft=True),
        item("task", task),
        photo(jpeg()),
    )
    assert (rescue(content), rescue(content)) == (["stored"] * 4, ["already stored"] * 4)
    assert (offsets(ctx), len(survey), len(stored(ctx, Photo))) == ([1, -5], 1, 1)
    assert stored(ctx, Inspection)[-1].author.name == "Inspector"
    assert [each.author for each in stored(ctx, Change) if "rescue" in each.label] == ["Engineer"] * 3


def test_a_refused_bearing_waits_for_the_next_import_and_the_rest_do_not(rescue, bearings, ctx):
    set_bearing_retired(ctx, bearings[1].id, retired=True, reason="Mistake")
    ctx.session.commit()
    later = (ctx.now + timedelta(seconds=1)).isoformat()
    content = file_of(visit(reading(bearings[0], 1, later), reading(bearings[1], 2, later)))
    assert (rescue(content), rescue(content)) == (["refused", "stored"], ["refused", "already stored"])
    set_bearing_retired(ctx, bearings[1].id, retired=False, reason="It is there")
    ctx.session.commit()
    assert (rescue(content), rescue(content), offsets(ctx)) == (["stored"], ["already stored"], [1, 2])


def test_a_draft_that_grew_between_two_files_adds_only_what_is_new(rescue, bearings, ctx):
    draft = visit(reading(bearings[0], 1), draft=True)
    rescue(file_of(draft))
    rescue(file_of(visit(reading(bearings[0], 1), reading(bearings[1], 2), id=draft["id"])))
    assert offsets(ctx) == [1, 2]


def test_a_fast_clock_is_corrected_and_flagged(rescue, bearings, ctx):
    fast = ctx.now + timedelta(days=30)
    content = file_of(visit(reading(bearings[0], 1, fast.isoformat())), exported_at=fast.isoformat())
    assert (rescue(content), rescue(content)) == (["stored"], ["already stored"])
    (seen,) = stored(ctx, Observation)
    assert (seen.observed_at <= ctx.now, "30 days fast" in seen.inspection.clock_warning) == (True, True)


@pytest.mark.sqlite_only
def test_a_damaged_file_yields_what_it_can_and_says_what_is_missing(command, bearings, ctx, tmp_path):
    spoilt = photo(jpeg()) | {"sha256": "0" * 64}
    items = [
        spoilt,
        visit(reading(bearings[0], 9999)),
        visit(reading(bearings[0], 1), author="gone@example.org"),
    ]
    content = file_of(*items, photo(jpeg(1)), photo(jpeg(2)))
    (tmp_path / "cut").write_text(content[: content.index("\n", content.index("gone@")) + 500], "utf-8")
    result = command("import-rescue", tmp_path / "cut")
    assert (result.exit_code, offsets(ctx), stored(ctx, Photo)) == (2, [1], [])
    for words in (
        "damaged on its way",
        '"longitudinal_mm": 9999',
        "No account",
        "Line 5",
        "4 of its 5 items",
    ):
        assert words in result.output


@pytest.mark.sqlite_only
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_that_was_saved_again_on_windows_reads_the_same(rescue, bearings, ctx, encoding):
    assert rescue(file_of(visit(reading(bearings[0], 1))).replace("\n", "\r\n\r\n").encode(encoding)) == [
        "stored"
    ]
    assert stored(ctx, Observation)[0].notes == "Maß"


@pytest.mark.sqlite_only
def test_nonsense_is_refused_with_a_reason(web, rescue, bearings):
    for content in (b"", b"bridge,support\n", b"[]", jpeg(), b"\xff\xfe\x00"):
        page = web("engineer").submit("/rescue", {"file": (BytesIO(content), "file")})
        assert (page.status_code, "This is not a rescue file" in page.text) == (422, True)
    assert "Choose the rescue file" in web("engineer").submit("/rescue").text
    bodies = [{}, {"observations": 1}, {"bridge": "B1", "observations": [None]}, {"reason": "x"}]
    odd = [item(kind, body) for kind in ("inspection", "correction", "task", "photo") for body in bodies]
    assert set(rescue(file_of(*odd, [], {"type": "other"}))) == {"refused"}
