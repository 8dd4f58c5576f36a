import gzip
import re
from datetime import timedelta
from uuid import uuid4

import pytest
import sqlalchemy as sa

from app.accounts.users import save_crew
from app.field.labels import spaced
from app.field.shell import FOLDER, shell
from app.register.bearings import set_bearing_retired
from app.register.bridges import set_bridge_retired
from app.scheduling.duties import assign_duty
from app.scheduling.models import Duty
from tests.support.application import PASSWORD, user_with_role
from tests.support.fleet import inspect, make_bearing


@pytest.mark.sqlite_only
def test_the_whole_shell_is_under_300_kb_compressed(app):
    client = app.test_client()
    answers = {name: client.get(f"/field/{name}", headers={"Accept-Encoding": "gzip"}) for name in shell()}
    assert sum(len(answer.data) for answer in answers.values()) < 300_000
    worker = gzip.decompress(answers.pop("sw.js").data).decode()
    assert all(f'"./{name}"' in worker for name in answers)
    assert client.get("/field/__init__.py").status_code == 404


def test_no_script_writes_markup():
    for path in FOLDER.rglob("*.js"):
        assert not re.search(r"innerHTML|outerHTML|insertAdjacentHTML", path.read_text("utf-8")), path


def test_a_tablets_token_is_for_inspectors_lasts_30_days_and_ends_on_signing_out(app, ctx, set_clock):
    def sign_in(role, password=PASSWORD):
        body = {"email": user_with_role(ctx, role).email, "password": password}
        return app.test_client().post("/api/v1/field/sign-in", json=body)

    def session(method="GET"):
        return app.test_client().open("/api/v1/field/session", method=method, headers=bearer).status_code

    set_clock("2024-03-01T12:00")
    assert (sign_in("viewer").status_code, sign_in("inspector", "wrong").status_code) == (403, 401)
    bearer = {"Authorization": f"Bearer {sign_in('inspector').json['token']}"}
    set_clock("2024-03-31T12:01")
    assert session() == 401
    set_clock("2024-03-31T11:59")
    assert (session(), session("DELETE"), session()) == (200, 204, 401)


def test_a_pack_has_the_latest_value_of_each_question(api, ctx):
    position, retired = make_bearing(ctx), make_bearing(ctx, bearing="2")
    inspect(ctx, position, "2022-07-01T15:00", longitudinal_mm=9, air_temp_c=30)
    inspect(ctx, position, "2021-03-10T10:00", longitudinal_mm=-4, answers={"water": "standing"})
    set_bearing_retired(ctx, retired.id, retired=True, reason="Gone")
    ctx.session.commit()
    url = f"/api/v1/field/bridges/{position.bridge_id}"
    (bearing,) = api("inspector").get(url).json["bearings"]
    last = {name: (each["value"], each["temperature_c"]) for name, each in bearing["last"].items()}
    assert last == {"longitudinal_mm": (9, 30), "water": ("standing", None)}
    assert ([each["code"] for each in bearing["findings"]], bearing["design"]["capacity_mm"]) == (
        ["water"],
        50,
    )
    set_bridge_retired(ctx, position.bridge_id, retired=True, reason="Gone")
    ctx.session.commit()
    assert api("inspector").get(url).status_code == 409


def test_assigned_bridges_are_those_with_work_for_my_crew(api, ctx):
    mine, _ = make_bearing(ctx, "MINE"), make_bearing(ctx, "OTHER")
    user, crew = user_with_role(ctx, "inspector"), save_crew(ctx, "North")
    user.crew_id = crew.id
    duty = ctx.session.scalars(sa.select(Duty).filter_by(bridge_id=mine.bridge_id).order_by(Duty.due)).first()
    assign_duty(ctx, duty.id, crew.id)
    ctx.session.commit()

    def offered(query):
        return [each["code"] for each in api("inspector").get(f"/api/v1/field/bridges?{query}").json["items"]]

    assert [offered(each) for each in ("", "assigned=true", "q=oth")] == [
        ["MINE", "OTHER"],
        ["MINE"],
        ["OTHER"],
    ]


def test_a_task_is_acted_on_once_and_a_refusal_leaves_its_id_free(api, survey, ctx):
    url, fast = f"/api/v1/tasks/{uuid4()}", ctx.now + timedelta(days=2)
    body = {"kind": "survey", "key": "seat", "done_at": (fast - timedelta(hours=1)).isoformat()}

    def put(**changes):
        return api("inspector").put(url, json=body | {"sent_at": fast.isoformat()} | changes)

    assert (list(put().json["errors"]), list(put(kind="other").json["errors"])) == (["swept"], ["kind"])
    assert put(answers={"swept": [1]}).status_code == 422
    statuses = [put(answers={"swept": True, "level": level}).status_code for level in (1, 1.0, 2)]
    assert (statuses, len(survey)) == ([201, 200, 409], 1)
    assert timedelta(minutes=59) < ctx.now - survey[0].done_at < timedelta(minutes=65)


def test_a_label_leads_to_its_bearing_however_it_is_typed(web, api, ctx):
    position = make_bearing(ctx, bearing="<i>")
    code, client = position.label_code, web("viewer")
    sheet = client.get(f"/bridges/{position.bridge_id}/labels").text
    assert (sheet.count("QR code of label"), spaced(code) in sheet, "P1 / &lt;i&gt;" in sheet) == (
        1,
        True,
        True,
    )
    for typed in (spaced(code).lower(), code.replace("1", "l"), f"https://old.invalid/l/{code}/"):
        assert client.submit("/labels", {"code": typed}).location == f"/bearings/{position.id}"
    assert client.get(f"/l/{code}").location == f"/bearings/{position.id}"
    assert api("viewer").get(f"/api/v1/labels/{code}").json["position_id"] == position.id
    assert "ten letters and digits" in client.submit("/labels", {"code": "12"}).text


@pytest.mark.sqlite_only
def test_an_inspections_page_shows_the_checklists_answers(web, ctx):
    inspection = inspect(
        ctx, make_bearing(ctx), answers={"water": "standing", "gap_1_mm": 2, "debris": "clear"}
    )
    page = web("viewer").get(f"/inspections/{inspection.id}").text
    assert all(text in page for text in ("Water: standing", "Gap 1: 2\u00a0mm", "1 check found sound"))
