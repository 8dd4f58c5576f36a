from datetime import date

import pytest
import sqlalchemy as sa

from app.core.models import Change
from app.inspections.models import BridgeState, Observation, UnitState
from app.register.bearings import replace_unit, successor_values, update_bearing
from app.register.models import Bridge, Unit
from tests.support.fleet import DESIGN, SOUND, inspect, make_bearing, make_bridge, open_findings


def test_six_supports_of_four_bearings_are_laid_out_in_one_step(ctx, web):
    bridge = make_bridge(ctx)
    layout = {"supports": 6, "bearings_per_support": 4, "fixed_support": 2, "span_m": 30}
    assert web("engineer").submit(f"/bridges/{bridge.id}/layout", DESIGN | layout).status_code == 302
    ctx.session.expire_all()
    assert [support.name for support in bridge.supports] == ["A1", "P1", "P2", "P3", "P4", "A2"]
    firsts = [support.positions[0].unit for support in bridge.supports]
    assert [unit.expansion_length_m for unit in firsts] == [30, 0, 30, 60, 90, 120]
    assert [unit.fixity for unit in firsts][:3] == ["guided", "fixed", "guided"]
    state = ctx.session.get(BridgeState, bridge.id)
    assert (state.bearings, state.not_inspected, state.action) == (24, 24, None)


def test_a_refused_form_names_the_field_keeps_what_was_typed_and_saves_nothing(ctx, web):
    bridge = make_bridge(ctx)
    typed = DESIGN | {"support": "P1", "bearing": "1", "max_temp_c": "900", "serial": 'S"<1>'}
    response = web("engineer").submit(f"/bridges/{bridge.id}/bearings/new", typed)
    assert response.status_code == 422
    assert all(part in response.text for part in ("900 °C is not possible", 'value="900"', "S&#34;&lt;1&gt;"))
    assert ctx.session.scalars(sa.select(Unit)).all() == []


def test_the_second_of_two_editors_is_told_and_loses_nothing(ctx, web):
    bridge, client = make_bridge(ctx), web("engineer")
    url, started = f"/bridges/{bridge.id}/edit", {"bridge": "B1", "version": bridge.version}
    assert client.submit(url, started | {"name": "First"}).status_code == 302
    second = client.submit(url, started | {"name": "Second"})
    assert second.status_code == 409
    assert all(part in second.text for part in ('value="Second"', "Saved meanwhile: First"))


def test_an_edit_is_logged_with_its_author_before_and_after(ctx, api):
    position = make_bearing(ctx)
    assert (
        api("engineer").patch(f"/api/v1/bearings/{position.id}", json={"capacity_mm": 60}).status_code == 200
    )
    change = ctx.session.scalars(sa.select(Change).order_by(Change.id.desc())).first()
    assert (change.author, change.before, change.after) == (
        "Engineer",
        {"capacity_mm": 50},
        {"capacity_mm": 60},
    )


def test_a_bridge_number_is_unique(ctx, api):
    make_bridge(ctx)
    response = api("engineer").post("/api/v1/bridges", json={"bridge": "B1"})
    assert (response.status_code, list(response.json["errors"])) == (422, ["bridge"])
    assert len(ctx.session.scalars(sa.select(Bridge)).all()) == 1


def test_a_corrected_design_value_judges_the_readings_again(ctx):
    position = make_bearing(ctx)
    inspect(ctx, position, longitudinal_mm=20)
    update_bearing(ctx, position.id, {"reversible_mm": 15.0})
    assert "design_movement_exceeded" in open_findings(ctx, position)


def test_a_replacement_keeps_the_history_and_starts_uninspected(ctx):
    position = make_bearing(ctx, serial="OLD")
    inspect(ctx, position, locked=True)
    old = position.unit
    new = replace_unit(ctx, position.id, successor_values(old) | {"installed": date(2022, 5, 1)})
    assert (new.serial, new.capacity_mm, open_findings(ctx, position)) == (None, 50, {})
    assert ctx.session.get(UnitState, new.id).action is None
    inspect(ctx, position, "2022-01-01T10:00", locked=True)
    assert ctx.session.scalars(sa.select(Observation.unit_id)).all() == [old.id, old.id]
    assert open_findings(ctx, position) == {}


def test_a_replacement_entered_late_takes_over_the_readings_made_since(ctx):
    position = make_bearing(ctx)
    inspect(ctx, position, "2023-01-01T10:00", corrosion="surface")
    new = replace_unit(ctx, position.id, successor_values(position.unit) | {"installed": date(2022, 5, 1)})
    assert open_findings(ctx, position)["corrosion"].unit_id == new.id


def test_retiring_closes_the_findings_and_bringing_back_opens_them(ctx, api):
    position, client = make_bearing(ctx), api("engineer")
    inspect(ctx, position, locked=True)
    url = f"/api/v1/bearings/{position.id}"
    client.post(f"{url}/retire", json={"reason": "By mistake"})
    assert open_findings(ctx, position) == {}
    assert client.post(f"{url}/retire", json={"reason": "Twice"}).status_code == 409
    client.post(f"{url}/reinstate", json={"reason": "It is still there"})
    assert set(open_findings(ctx, position)) == {"locked_in"}


@pytest.mark.sqlite_only
def test_us_units_are_shown_and_entered_while_si_is_stored(ctx, web):
    position, client = make_bearing(ctx), web("engineer")
    inspect(ctx, position, longitudinal_mm=25.4, structure_temp_c=20, **SOUND)
    client.submit("/account", {"name": "Engineer", "unit_system": "us"})
    assert all(part in client.get(f"/bearings/{position.id}").text for part in ("+1\u00a0in", "68\u00a0°F"))
    typed = {"support": "P1", "bearing": "1", "type": "pot", "fixity": "guided", "installed": "2020-03-10"}
    client.submit(f"/bearings/{position.id}/edit", typed | {"capacity_mm": "2,5", "max_temp_c": "122"})
    ctx.session.expire_all()
    assert (position.unit.capacity_mm, position.unit.max_temp_c) == (63.5, 50)
