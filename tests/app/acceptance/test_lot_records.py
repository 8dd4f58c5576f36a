"""Lots through the API and the pages."""

import io

import pytest
from pypdf import PdfReader

from app.acceptance import simulated
from tests.support.fleet import make_bearing

PDF = b"%PDF-1.4 a certificate"
DAY = "2024-05-02"


def open_lot(api, scheme="stu", particulars=simulated.STU_LOT, **head):
    body = {"manufacturer": "Éclair & Sons Ltd", "lot": "L-7", "scheme": scheme, "particulars": particulars}
    return api("engineer").post("/api/v1/lots", json=body | head)


def result(sheet, specimen="U1", **changed):
    readings = simulated.STU_READINGS[sheet] | changed
    return {"sheet": sheet, "specimen": specimen, "tested_on": DAY, "readings": readings}


@pytest.fixture
def lot(api):
    return f"/lots/{open_lot(api).json['lot']['id']}"


@pytest.fixture
def post(api, lot):
    def send(step, body, role="engineer"):
        return api(role).post(f"/api/v1{lot}/{step}", json=body)

    return send


def test_a_lot_is_accepted_only_once_every_test_has_passed_and_is_then_locked(api, lot, post):
    sheets = list(simulated.STU_READINGS)
    assert (
        post("results", [result(sheet) for sheet in sheets[:-1]], "inspector").json["verdict"] == "incomplete"
    )
    refused = post("decide", {"decision": "accepted"})
    assert (refused.status_code, "1 not checked" in refused.json["message"]) == (409, True)
    assert post("results", [result(sheets[-1])]).json["verdict"] == "pass"
    assert post("decide", {"decision": "accepted"}).json["lot"]["decided_by"] == "Engineer"
    assert post("results", [result("drag", "U2")]).status_code == 409
    assert api("engineer").patch(f"/api/v1{lot}", json={"particulars": {"size": 2}}).status_code == 409
    assert post("reopen", {"reason": "A second unit was tested."}).json["lot"]["decision"] is None
    assert post("results", [result("drag", "U2", drag_kn=311)]).json["verdict"] == "fail"
    assert [
        each["lot"] for each in api("viewer").get("/api/v1/lots?verdict=fail&decision=open").json["items"]
    ] == ["L-7"]


@pytest.mark.sqlite_only
def test_a_concession_needs_a_reason_and_never_reads_as_a_pass(post, web, lot):
    assert list(post("decide", {"decision": "concession"}).json["errors"]) == ["reason"]
    assert (
        post("decide", {"decision": "concession", "reason": "Proved before."}).json["verdict"] == "incomplete"
    )
    assert "Passed" not in web("viewer").get(lot).text


def test_a_decision_on_an_outdated_page_is_refused(post):
    seen = post("results", [result("drag")]).json["lot"]["version"]
    post("results", [result("fatigue", unharmed=False)])
    assert post("decide", {"decision": "concession", "reason": "Fine.", "version": seen}).status_code == 409


@pytest.mark.sqlite_only
def test_a_decided_lot_keeps_the_checks_that_it_was_decided_on(api, lot, post, monkeypatch):
    before = post("results", [result("drag")]).json["tests"]
    post("decide", {"decision": "rejected", "reason": "Late."})
    monkeypatch.setattr("analytics.acceptance.lots.run", lambda *_: [])
    assert api("viewer").get(f"/api/v1{lot}").json["tests"] == before


def test_a_corrected_failure_stays_on_the_record(api, post, web, lot):
    failed = post("results", [result("drag", drag_kn=2050)]).json["tests"][2]["results"][0]["result"]["id"]
    body = result("drag") | {"reason": "One nought too many."}
    del body["sheet"]
    drag = api("inspector").post(f"/api/v1/lot-results/{failed}/correct", json=body).json["tests"][2]
    assert [[each["verdict"] for each in drag[part]] for part in ("results", "withdrawn")] == [
        ["pass"],
        ["fail"],
    ]
    assert "One nought too many." in web("viewer").get(lot).text
    assert api("inspector").post(f"/api/v1/lot-results/{failed}/correct", json=body).status_code == 409
    withdrawal = f"/api/v1/lot-results/{drag['results'][0]['result']['id']}/withdraw"
    after = api("engineer").post(withdrawal, json={"reason": "Void."}).json
    assert after["tests"][2]["sample"]["status"] == "not checked"


@pytest.mark.sqlite_only
def test_bad_results_are_refused_by_name_and_none_is_stored(api, post, lot):
    bad = [
        result("drag"),
        result("drag", "u 1"),
        result("fatigue", test_force_kn=0, colour="red"),
        result("cyclic") | {"tested_on": "2190-01-01"},
        result("cyclic") | {"sheet": "ferroxyl"},
        result("cyclic") | {"readings": {"cycles": None}},
    ]
    names = {"1.specimen", "2.readings.test_force_kn", "2.readings.colour", "3.tested_on", "4.sheet", "5"}
    assert set(post("results", bad).json["errors"]) == names
    assert [test["results"] for test in api("viewer").get(f"/api/v1{lot}").json["tests"]] == [[]] * 5


def test_bad_particulars_and_a_taken_name_are_refused(api, lot):
    def faults(*arguments, **head):
        return list(open_lot(api, *arguments, **head).json["errors"])

    assert faults(manufacturer="ECLAIR AND SONS", lot="l7") == ["lot"]
    assert faults("stu", {"design_force_kn": 1}) == ["particulars.size"]
    assert faults("stu", {"size": 1, "design_force_kn": -1}) == ["particulars.design_force_kn"]
    assert faults("spherical", {"size": 9, "production_quantity": 8}) == ["particulars.production_quantity"]


@pytest.mark.sqlite_only
def test_changed_particulars_judge_the_results_again_and_a_second_editor_is_told(post, web, api, lot):
    version = post("results", [result("drag")]).json["lot"]["version"]
    edited = api("engineer").patch(f"/api/v1{lot}", json={"particulars": {"design_force_kn": 2000}})
    assert (edited.json["verdict"], edited.json["lot"]["particulars"]["size"]) == ("fail", 8)
    typed = {"manufacturer": "M", "lot": "L-7", "size": "8", "design_force_kn": "3333", "version": version}
    page = web("engineer").submit(f"{lot}/edit", typed)
    assert (page.status_code, "3333" in page.text, "Saved meanwhile: 2000" in page.text) == (409, True, True)


def test_a_certificate_is_kept_as_it_came_and_counts_until_withdrawn(api, web):
    lot_id = open_lot(api, "elastomeric", simulated.ELASTOMERIC_LOT).json["lot"]["id"]

    def upload(content):
        data = {"kind": "test", "file": (io.BytesIO(content), "परीक्षण.pdf")}
        return web("inspector").submit(f"/lots/{lot_id}/certificates/new", data)

    assert "not a PDF, JPEG or PNG" in upload(b"<html>").text
    assert [upload(PDF).status_code, upload(PDF).status_code] == [302, 302]
    record = api("viewer").get(f"/api/v1/lots/{lot_id}").json
    (certificate,) = record["certificates"]
    assert (certificate["name"], record["checks"][1]["status"]) == ("परीक्षण.pdf", "pass")
    assert web("viewer").get(f"/certificates/{certificate['id']}").data == PDF
    after = api("engineer").post(
        f"/api/v1/certificates/{certificate['id']}/withdraw", json={"reason": "Wrong."}
    )
    assert after.json["checks"][1]["status"] == "not checked"
    assert api("inspector").post(f"/api/v1/lots/{lot_id}/certificates?kind=test", data=PDF).status_code == 201


@pytest.mark.sqlite_only
def test_a_lot_is_opened_and_its_pads_are_entered_in_the_browser(web):
    client = web("engineer")
    typed = {name: str(value) for name, value in simulated.ELASTOMERIC_LOT.items()} | {"size": "3"}
    lot = client.submit("/lots/new/elastomeric", typed | {"manufacturer": "M", "lot": "P1"}).location
    grid = {"rows": "3", "tested_on": DAY, "1-specimen": "A", "3-specimen": "a"}
    grid |= {
        f"{row}-{name}": str(value)
        for row in (1, 3)
        for name, value in simulated.ELASTOMERIC_READINGS["general"].items()
    }
    refused = client.submit(f"{lot}/tests/general", grid)
    assert (
        refused.status_code,
        "Serial number, row 3</a>" in refused.text,
        refused.text.count('"113.5"'),
    ) == (422, True, 2)
    page = client.submit(
        f"{lot}/tests/general", grid | {"3-specimen": "B", "3-length_mm": "507"}, follow_redirects=True
    )
    assert "2 recorded, 3 needed" in page.text
    assert "507 is outside 500 to 506 mm" in page.text
    empty = client.submit(f"{lot}/tests/moulded", {"specimen": "T", "tested_on": DAY})
    assert "Enter at least one reading." in empty.text
    page = client.submit(
        f"{lot}/tests/moulded",
        {"specimen": "T", "tested_on": DAY, "ash_percent": "4,5"},
        follow_redirects=True,
    )
    assert "Needs: Tensile strength" in page.text
    assert "4.5 ≤ 5 %" in page.text


def test_a_rejected_lot_shows_on_its_units_however_they_are_spelt(ctx, api, web, lot, post):
    ours = make_bearing(ctx, manufacturer="eclair and sons", lot="l 7")
    other = make_bearing(ctx, bearing="2", manufacturer="eclair and sons", lot="L-77")
    post("decide", {"decision": "rejected", "reason": "Seals leaked."})
    assert [each["bearing_id"] for each in api("viewer").get(f"/api/v1{lot}/units").json["items"]] == [
        ours.id
    ]
    assert ["Lot rejected" in web("viewer").get(f"/bearings/{each.id}").text for each in (ours, other)] == [
        True,
        False,
    ]
    assert "This lot has been rejected" in web("viewer").get(lot).text


@pytest.mark.sqlite_only
def test_the_pdf_is_a_draft_until_the_decision_and_prints_text_as_text(api, lot, post):
    def text():
        pages = PdfReader(io.BytesIO(api("viewer").get(f"/api/v1{lot}/record.pdf").data)).pages
        return " ".join(" ".join(page.extract_text() for page in pages).split())

    post("results", [result("drag", "#panic() *U1*", drag_kn=400)])
    draft = text()
    assert all(part in draft for part in ("Draft", "#panic() *U1*", "400 > 310 kN", "Éclair & Sons Ltd"))
    post("decide", {"decision": "rejected", "reason": "Too much drag."})
    assert ("Draft" in (final := text()), "Too much drag." in final) == (False, True)
