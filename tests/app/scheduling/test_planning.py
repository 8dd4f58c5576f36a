"""Expected dates are counted by hand from IRC:83 Part IV 9.2 and IRICEN 3.1.4 and 4.1."""

import json
from concurrent.futures import ThreadPoolExecutor
from datetime import date

import pytest
import sqlalchemy as sa

from app.accounts.users import save_crew
from app.core.jobs import tick
from app.register.bearings import replace_unit, successor_values
from app.register.bridges import set_bridge_retired, update_bridge
from app.scheduling.duties import assign_duty, record_service
from app.scheduling.models import Duty
from tests.support.fleet import SOUND, inspect, make_bearing, make_bridge


@pytest.fixture(autouse=True)
def _spring_2021(set_clock):
    set_clock("2021-03-20T12:00")


def duties(ctx, kind):
    ctx.session.expire_all()
    return ctx.session.scalars(sa.select(Duty).where(Duty.kind == kind).order_by(Duty.due)).all()


def dates(ctx, kind):
    return [duty.due.isoformat() for duty in duties(ctx, kind)]


def test_the_calendar_runs_yearly_for_five_years_then_every_two(ctx, command, set_clock):
    set_clock("2020-03-01T12:00")
    make_bearing(ctx, installed="2020-02-29")
    listed = json.loads(command("due", "--to", "2029-12-31", "--json").stdout)
    routine = [entry["due"] for entry in listed if entry["kind"] == "routine"]
    assert routine == [
        *("2021-02-28", "2022-02-28", "2023-02-28", "2024-02-29", "2025-02-28"),
        *("2027-02-28", "2029-02-28"),
    ]
    for kind in ("winter", "summer"):
        assert [entry["due"][:4] for entry in listed if entry["kind"] == kind] == [day[:4] for day in routine]


def test_a_period_that_ends_before_it_starts_is_refused(command):
    result = command("due", "--from", "2024-01-02", "--to", "2024-01-01")
    assert (result.exit_code, "before it starts" in result.stderr) == (2, True)


def test_a_late_visit_causes_no_drift(ctx, set_clock):
    position = make_bearing(ctx)
    set_clock("2021-09-01T12:00")
    inspect(ctx, position, "2021-08-30T10:00", **SOUND)
    assert dates(ctx, "routine") == ["2022-03-10"]


def test_an_old_bridge_with_no_history_is_overdue_once(ctx):
    make_bearing(ctx, installed="1980-06-01")
    make_bearing(ctx, bearing="2", installed="1991-02-01")
    (duty,) = duties(ctx, "routine")
    # 1980 + 5 + 2 × 17 = 2019; the younger one's last date was in 2020.
    assert (duty.due, len(duty.unit_ids)) == (date(2019, 6, 1), 2)


def test_a_visit_that_missed_a_bearing_leaves_it_due_with_its_crew(ctx):
    seen, missed = make_bearing(ctx), make_bearing(ctx, bearing="2")
    crew = save_crew(ctx, "North")
    assign_duty(ctx, duties(ctx, "routine")[0].id, crew.id)
    inspect(ctx, seen, "2021-03-15T10:00", **SOUND)
    inspect(ctx, missed, "2021-03-15T11:00", not_reached="No access", air_temp_c=9)
    left, later = duties(ctx, "routine")
    assert (left.due, left.unit_ids, left.crew_id) == (date(2021, 3, 10), [missed.unit.id], crew.id)
    assert (later.due, later.crew_id) == (date(2022, 3, 10), None)


def test_one_visit_serves_the_routine_and_the_winter_duty(ctx, set_clock):
    set_clock("2021-01-25T12:00")
    position = make_bearing(ctx)
    inspect(ctx, position, "2021-01-20T06:00", longitudinal_mm=-12, structure_temp_c=-2, **SOUND)
    assert (dates(ctx, "routine"), dates(ctx, "winter")) == (["2022-03-10"], ["2022-01-15"])
    assert dates(ctx, "summer") == ["2021-07-15"]


def test_seasons_follow_the_hemisphere_until_the_owner_sets_them(ctx):
    bridge = make_bridge(ctx, latitude=-33.9, longitude=151.2)
    make_bearing(ctx)
    assert dates(ctx, "winter") == ["2021-07-15"]
    update_bridge(ctx, bridge.id, {"winter_month": 6})
    assert dates(ctx, "winter") == ["2021-06-15"]


def test_an_agreed_interval_replaces_the_standard_one(ctx):
    make_bridge(ctx, early_interval_months=6)
    inspect(ctx, make_bearing(ctx), "2021-03-15T10:00", **SOUND)
    assert dates(ctx, "routine") == ["2021-09-10"]


def test_a_monitor_result_raises_a_follow_up_until_it_clears(ctx):
    position = make_bearing(ctx)
    inspect(ctx, position, "2021-03-01T10:00", sliding_gap_mm=0.8)
    assert dates(ctx, "follow_up") == ["2021-08-28"]  # the house rule's 180 days
    inspect(ctx, position, "2021-03-19T10:00", "follow_up", sliding_gap_mm=1.4)
    assert dates(ctx, "follow_up") == []


@pytest.mark.parametrize(("welded", "greasing"), [(False, "2023-03-10"), (True, "2022-03-10")])
def test_steel_bearings_are_greased_and_oil_baths_opened(ctx, welded, greasing):
    make_bridge(ctx, long_welded_rail=welded)
    make_bearing(ctx, type="roller", sliding_material=None, oil_bath=True)
    make_bearing(ctx, bearing="2")
    assert (dates(ctx, "greasing"), dates(ctx, "oil_change")) == ([greasing], ["2025-03-10"])
    assert len(duties(ctx, "greasing")[0].unit_ids) == 1


def test_the_next_greasing_counts_from_the_last(ctx):
    position = make_bearing(ctx, type="rocker", sliding_material=None, installed="1990-01-01")
    record_service(ctx, position.bridge_id, "greasing", [position.unit.id], date(2021, 2, 3))
    assert dates(ctx, "greasing") == ["2024-02-03"]


def test_a_replacement_restarts_the_yearly_inspections(ctx):
    position = make_bearing(ctx, installed="2000-05-01")
    replace_unit(ctx, position.id, {**successor_values(position.unit), "installed": date(2021, 3, 18)})
    assert dates(ctx, "routine") == ["2022-03-18"]


def test_a_retired_bridge_has_no_duties(ctx):
    position = make_bearing(ctx)
    set_bridge_retired(ctx, position.bridge_id, retired=True, reason="Demolished")
    assert ctx.session.scalars(sa.select(Duty)).all() == []


def test_today_is_the_bridges(ctx):
    make_bridge(ctx, timezone="Pacific/Auckland")
    make_bearing(ctx, installed="2020-03-20")
    make_bearing(ctx, bridge="B2", installed="2020-03-20")
    # Noon UTC on the 20th is 01:00 on the 21st in Auckland.
    assert {d.bridge.code: d.overdue_at <= ctx.now for d in duties(ctx, "routine")} == {
        "B1": True,
        "B2": False,
    }


def test_ticks_at_once_after_years_of_downtime_catch_up_and_duplicate_nothing(app, ctx, set_clock):
    make_bearing(ctx, installed="2020-05-01")
    make_bearing(ctx, bearing="2", installed="2020-06-01")
    assert dates(ctx, "routine") == ["2021-05-01", "2021-06-01"]
    ctx.session.commit()
    set_clock("2024-10-01T12:00")
    with ThreadPoolExecutor(3) as pool:
        list(pool.map(tick, [app] * 3))
    assert dates(ctx, "routine") == ["2021-05-01"]
    assert [(duty.due, duty.missed) for duty in duties(ctx, "summer")] == [
        (date(2025, 7, 15), date(2021, 7, 15))
    ]
