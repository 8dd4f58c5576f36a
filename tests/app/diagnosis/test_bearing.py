import pytest

from tests.support.fleet import inspect, open_findings
from tests.support.movement import free, seized


def movement_of(api, position):
    return api("viewer").get(f"/api/v1/bearings/{position.id}/movement").json["movement"]


def test_the_page_and_the_api_give_the_sentence_and_the_neighbours(bearing_that, api, web):
    stuck, _ = bearing_that(seized), bearing_that(free, bearing="2")
    sentence, movement = "Moved under 1 mm over 30 °C where 22 mm was expected.", movement_of(api, stuck)
    assert (movement["state"], movement["summary"]) == ("seized", sentence)
    assert movement["neighbours"]["verdict"] == "moves_less"
    assert sentence in web("viewer").get(f"/bearings/{stuck.id}").text


@pytest.mark.sqlite_only
def test_the_chart_has_the_readings_the_fit_the_free_line_and_the_limits(bearing_that, api, web):
    position = bearing_that(seized)
    _, against_temperature = api("viewer").get(f"/api/v1/bearings/{position.id}/charts").json
    marks = {series["mark"]: series for series in against_temperature["series"]}
    assert {"dot", "line", "band", "dashes", "zone", "limit"} <= marks.keys()
    assert marks["dot"]["y"] == [4] * 6
    x, y = marks["dashes"]["x"], marks["dashes"]["y"]
    assert (y[-1] - y[0]) / (x[-1] - x[0]) == pytest.approx(0.72, abs=0.01)
    assert sorted(marks["limit"]["y"]) == [-80, 80]
    assert web("viewer").get(f"/bearings/{position.id}/charts/time.svg").text.startswith("<svg")


def test_excluding_a_reading_needs_a_reason_and_can_be_undone(ctx, bearing_that, api):
    position = bearing_that(free)
    inspect(ctx, position, "2014-07-15T14:00", structure_temp_c=30, longitudinal_mm=108)
    url = f"/api/v1/observations/{open_findings(ctx, position)['capacity_exceeded'].observation_id}"
    engineer = api("engineer")
    ctx.session.rollback()

    assert engineer.post(f"{url}/exclude", json={"reason": " "}).status_code == 422
    assert engineer.post(f"{url}/exclude", json={"reason": "The photo shows 10.8."}).status_code == 200
    assert open_findings(ctx, position) == {}
    ctx.session.rollback()

    assert engineer.post(f"{url}/include", json={"reason": "That was another bearing."}).status_code == 200
    assert "capacity_exceeded" in open_findings(ctx, position)


def test_a_freeing_starts_a_baseline_and_withdrawing_it_brings_the_finding_back(ctx, bearing_that, api):
    position, engineer = bearing_that(seized), api("engineer")
    url = f"/api/v1/bearings/{position.id}/baselines"
    freeing = {"kind": "freeing", "at": "2014-03-01T10:00", "reason": "Transport bolts cut."}
    baseline = engineer.post(url, json=freeing).json
    assert movement_of(api, position)["state"] == "undetermined"
    assert open_findings(ctx, position) == {}
    ctx.session.rollback()
    assert engineer.post(url, json=freeing).status_code == 409

    engineer.post(f"/api/v1/baselines/{baseline['id']}/withdraw", json={"reason": "Not done after all."})
    assert list(open_findings(ctx, position)) == ["seized"]


@pytest.mark.sqlite_only
@pytest.mark.parametrize(("at", "cause"), [("2009-12-01", "before the unit"), ("2099-01-01", "future")])
def test_a_baseline_outside_the_units_life_is_refused(bearing_that, api, at, cause):
    url = f"/api/v1/bearings/{bearing_that(free, years=()).id}/baselines"
    response = api("engineer").post(url, json={"kind": "reset", "at": f"{at}T10:00", "reason": "Reset."})
    assert response.status_code == 422
    assert cause in response.text
