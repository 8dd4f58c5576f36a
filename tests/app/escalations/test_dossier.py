"""What a case shows, on the page and in the typeset PDF."""

from io import BytesIO

import pytest
from pypdf import PdfReader

from app.design.sheets import create_sheet, set_bearings
from app.design.supplying import starting_design
from app.register.bearings import replace_unit
from app.register.schemas import UnitSchema
from tests.app.escalations.desk import MAKER
from tests.support.application import user_with_role
from tests.support.fleet import DESIGN, inspect, make_bearing

once = pytest.mark.sqlite_only


def read(content):
    pages = PdfReader(BytesIO(content)).pages
    return " ".join(" ".join(page.extract_text() for page in pages).split()), pages


@once
def test_the_mailed_pdf_has_every_part_and_is_the_one_that_is_kept(ctx, desk, position, case, smtp):
    question = 'Hérault कमल नगर #panic("x") *why* $x$?'
    sheet = starting_design(position.unit) | {"mark": "S1", "pier_stiffness_kn_per_mm": 16}
    set_bearings(ctx, create_sheet(ctx, position.bridge_id, sheet).id, [position.id])
    inspect(ctx, position, "2020-07-01T14:00", longitudinal_mm=12, structure_temp_c=35, rotation_rad=0.002)
    desk.photo(position, caption="The guide bar")
    desk.step(case, "send", address=MAKER, question=question)
    (message,) = [each for each in smtp.deliver() if each["To"] == MAKER]
    content = next(message.iter_attachments()).get_content()
    text, pages = read(content)
    wanted = (question, "SN-LOCKED", "L-12", "-40 mm to +30 mm", "Locked in", "+12.5", "The guide bar")
    assert [part for part in wanted if part not in text] == []
    assert "Draft" not in text
    assert "Movement against time" in text
    # Locked at +12.5 mm, 52.5 mm from the far end of its range, on a pier of 16 kN/mm: 840 kN.
    guest = desk.recipient_of(message)
    for shown in (text, " ".join(guest.get().text.split())):
        assert "force on the pier: 840 kN" in shown
        assert all(part in shown for part in ("Measured rotation", "these assumptions", "Checks not made"))
    assert sum(len(page.images) for page in pages) == 1
    inspect(ctx, position, "2021-03-15T10:00", longitudinal_mm=3)
    assert desk.client.get(f"/api/v1/escalations/{case}/dossier.pdf").data == content
    assert guest.get("/dossier.pdf").data == content


@once
def test_the_preview_of_a_bare_unit_is_a_draft_of_what_is_typed(ctx, desk, web):
    bare = dict.fromkeys(DESIGN.keys() - {"type", "fixity", "installed"})
    case = desk.post("escalations", position_id=make_bearing(ctx, **bare).id)["id"]
    form = {"question": "Unsaved words", "reply_by": "2021-04-01", "step": "pdf"}
    text, _ = read(web("engineer").submit(f"/escalations/{case}/send", form).data)
    assert all(part in text for part in ("Draft", "Unsaved words", "has no readings", "no design sheet"))
    assert desk.case(case)["version"] == 1


def test_an_issued_dossier_does_not_follow_the_record(ctx, desk, position, case):
    photo = desk.photo(position)
    guest = desk.issue(case)
    before = desk.dossier(case), guest.get(f"/photos/{photo}").data
    inspect(ctx, position, "2021-03-15T10:00", locked=False, notes="Later.")
    arrow = {"kind": "arrow", "x1": 0.1, "y1": 0.1, "x2": 0.5, "y2": 0.5}
    assert desk.client.patch(f"/api/v1/photos/{photo}", json={"annotations": [arrow]}).status_code == 200
    assert (desk.dossier(case), guest.get(f"/photos/{photo}").data) == before


def test_a_dossier_has_nothing_of_another_unit_in_the_same_place(ctx, desk, position, case):
    old_photo = desk.photo(position)
    replace_unit(ctx, position.id, UnitSchema().load({**DESIGN, "installed": "2021-03-15", "serial": "NEW"}))
    inspect(ctx, position, "2021-03-16T10:00", longitudinal_mm=2)
    photo = desk.photo(position, "2021-03-16T10:00")
    dossier = desk.dossier(desk.post("escalations", position_id=position.id)["id"])
    assert [row["values"] for row in dossier["readings"]["rows"]] == [["+2"]]
    assert ([each["id"] for each in dossier["photos"]], dossier["findings"]) == ([photo], [])
    old = desk.dossier(case)
    assert ([each["id"] for each in old["photos"]], old["readings"]["total"]) == ([old_photo], 1)


@once
def test_the_reading_and_photo_behind_the_finding_are_shown_however_old(ctx, desk, monkeypatch):
    monkeypatch.setattr("app.escalations.evidence.MOST_READINGS", 1)
    monkeypatch.setattr("app.escalations.evidence.MOST_PHOTOS", 2)
    position = make_bearing(ctx)
    visit = inspect(ctx, position, "2020-07-01T14:00", longitudinal_mm=35)
    photos = [desk.photo(position, "2020-07-01T14:00", record=str(visit.uuid))]
    for day in (1, 2):
        inspect(ctx, position, f"2021-03-0{day}T10:00", longitudinal_mm=day)
        photos.append(desk.photo(position, f"2021-03-0{day}T10:00"))
    dossier = desk.dossier(desk.open(position, "design_movement_exceeded"))
    assert [row["values"] for row in dossier["readings"]["rows"]] == [["+2"], ["+35"]]
    assert dossier["readings"]["total"] == 3
    assert [each["id"] for each in dossier["photos"]] == [photos[0], photos[2]]


@once
def test_a_dossier_is_in_its_engineers_units(ctx, desk):
    user_with_role(ctx, "engineer").unit_system = "us"
    position = make_bearing(ctx)
    inspect(ctx, position, longitudinal_mm=38.1, structure_temp_c=10)
    dossier = desk.dossier(desk.open(position, "design_movement_exceeded"))
    assert dossier["readings"]["columns"] == ["Structure (°F)", "Along (in)"]
    assert dossier["readings"]["rows"][0]["values"] == ["50", "+1.5"]
    assert "(1.5\u00a0in)" in dossier["findings"][0]["message"]
