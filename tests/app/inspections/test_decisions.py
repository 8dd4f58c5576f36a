from dataclasses import replace

import sqlalchemy as sa

from analytics.house import house_rules_from
from app.core.jobs import tick
from app.inspections.decisions import close_finding, override_finding, set_excluded
from app.inspections.models import Observation, UnitState
from tests.support.fleet import inspect, make_bearing, open_findings

OVER = "design_movement_exceeded"


def test_a_movement_finding_stays_until_an_engineer_closes_it_and_returns_with_new_evidence(ctx, web):
    position = make_bearing(ctx)
    inspect(ctx, position, "2021-07-01T15:00", longitudinal_mm=35)
    inspect(ctx, position, "2021-10-01T15:00", longitudinal_mm=0)
    url = f"/findings/{open_findings(ctx, position)[OVER].id}/close"
    assert web("engineer").submit(url, {"reason": " "}).status_code == 422
    assert web("engineer").submit(url, {"reason": "Reset"}).status_code == 302
    assert open_findings(ctx, position) == {}
    assert web("engineer").submit(url, {"reason": "Twice"}).status_code == 409
    inspect(ctx, position, "2022-07-01T15:00", longitudinal_mm=31)
    assert OVER in open_findings(ctx, position)


def test_closing_does_not_cover_an_older_reading_that_arrives_later(ctx):
    position = make_bearing(ctx)
    inspect(ctx, position, "2022-07-01T15:00", longitudinal_mm=35)
    close_finding(ctx, open_findings(ctx, position)[OVER].id, "Acceptable")
    inspect(ctx, position, "2021-07-01T15:00", longitudinal_mm=45)
    assert "+45 mm" in open_findings(ctx, position)[OVER].message


def test_an_override_sets_the_headline_and_lapses_when_the_fault_grows(ctx, api):
    position = make_bearing(ctx)
    inspect(ctx, position, corrosion="surface")
    url = f"/api/v1/findings/{open_findings(ctx, position)['corrosion'].id}/override"
    api("engineer").post(url, json={"action": "monitor", "reason": "Weathering steel"})
    assert ctx.session.get(UnitState, position.unit.id).action == "monitor"
    inspect(ctx, position, "2022-03-10T10:00", corrosion="surface")
    assert open_findings(ctx, position)["corrosion"].action == "monitor"
    inspect(ctx, position, "2023-03-10T10:00", corrosion="pitting")
    assert open_findings(ctx, position)["corrosion"].action == "minor_repair"


def test_an_overridden_lock_in_is_immediate_again_when_it_is_seen_again(ctx):
    position = make_bearing(ctx)
    inspect(ctx, position, locked=True)
    assert not override_finding(
        ctx, open_findings(ctx, position)["locked_in"].id, "monitor", "Doubtful"
    ).immediate
    inspect(ctx, position, "2022-03-10T10:00", locked=True)
    assert open_findings(ctx, position)["locked_in"].immediate


def test_excluding_a_reading_drops_its_movement_but_not_its_condition(ctx):
    position = make_bearing(ctx)
    inspect(ctx, position, longitudinal_mm=350, corrosion="surface")
    set_excluded(ctx, ctx.session.scalar(sa.select(Observation.id)), excluded=True, reason="Decimal slip")
    assert set(open_findings(ctx, position)) == {"corrosion"}


def test_changed_house_rules_are_applied_to_stored_findings_by_the_tick(app, ctx):
    position = make_bearing(ctx)
    inspect(ctx, position, sliding_gap_mm=1.2)
    strict = house_rules_from({"limits": {"gap_monitor_mm": 1.5}})
    app.extensions["settings"] = replace(app.extensions["settings"], house=strict)
    tick(app)
    assert open_findings(ctx, position)["sliding_gap_low"].rules_version == strict.version


def test_a_decision_typed_before_a_worse_reading_arrived_is_refused(ctx, web):
    position = make_bearing(ctx)
    inspect(ctx, position, "2021-07-01T15:00", longitudinal_mm=31)
    finding = open_findings(ctx, position)[OVER]
    typed = {"action": "none", "reason": "Barely over", "version": finding.version}
    inspect(ctx, position, "2022-07-01T15:00", longitudinal_mm=38)
    for step in ("override", "close"):
        answer = web("engineer").submit(f"/findings/{finding.id}/{step}", typed)
        assert answer.status_code == 409
        assert "38 mm" in answer.text
        assert "Barely over" in answer.text
    finding = open_findings(ctx, position)[OVER]
    assert finding.action == "investigate"
    assert (
        web("engineer")
        .submit(f"/findings/{finding.id}/close", typed | {"version": finding.version})
        .status_code
        == 302
    )
