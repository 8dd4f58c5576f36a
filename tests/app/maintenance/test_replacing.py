from datetime import date

import pytest
from marshmallow import ValidationError

from app.core.errors import Conflict
from app.maintenance.verifying import reject_order
from tests.app.maintenance.work import calendar, complete, order_for, send, summary, task_for, verify
from tests.support.fleet import inspect, make_bearing, open_findings

NEW = {"manufacturer": "Maker B", "serial": "NEW-1"}


@pytest.fixture
def order(ctx, position):
    return order_for(ctx, position, "replacing", locked=True)


def serials(position):
    return [unit.serial for unit in position.units]


def test_completing_installs_the_new_unit_and_restarts_the_yearly_inspections(ctx, command, api):
    position = make_bearing(ctx, installed="2010-03-10", serial="OLD-1", lot="L1")
    order = order_for(ctx, position, "replacing", locked=True)
    # IRC:83 Part IV 9.2: every two years by now, and yearly for a new unit's first five.
    assert calendar(command, "2026-01-01")["routine"] == ["2023-03-10", "2025-03-10"]
    complete(ctx, order, "2021-03-15T10:00", **NEW, manufactured="2-2021", capacity_mm=80)
    years = [2022, 2023, 2024, 2025, 2026, 2028]
    assert calendar(command, "2029-01-01")["routine"] == [f"{year}-03-15" for year in years]
    unit = position.unit
    assert (serials(position), unit.installed) == (["OLD-1", "NEW-1"], date(2021, 3, 15))
    assert (unit.manufactured, unit.lot, unit.capacity_mm, unit.reversible_mm) == ("02/21", None, 80, 30)
    verify(ctx, order, None)
    assert (summary(ctx), open_findings(ctx, position)) == ([("replacing", "verified")], {})


@pytest.mark.sqlite_only
def test_two_crews_reports_of_one_replacement_install_one_unit(ctx, position, order):
    away = task_for(ctx, order)
    for _ in range(2):
        send(ctx, away, **NEW)
    assert serials(position) == ["OLD-1", "NEW-1"]
    assert [report.state for report in order.reports] == ["submitted", "set_aside"]


@pytest.mark.sqlite_only
@pytest.mark.parametrize("reading_comes_first", [True, False])
def test_a_new_unit_that_is_locked_too_cannot_be_verified(ctx, position, order, reading_comes_first):
    steps = [
        lambda: complete(ctx, order, "2021-03-15T10:00", **NEW),
        lambda: inspect(ctx, position, "2021-03-15T11:00", locked=True),
    ]
    for step in reversed(steps) if reading_comes_first else steps:
        step()
    assert open_findings(ctx, position)["locked_in"].unit_id == position.unit.id
    assert summary(ctx) == [("replacing", "completed")]
    with pytest.raises(Conflict, match="after the work was done"):
        verify(ctx, order)


@pytest.mark.sqlite_only
def test_a_rejected_replacement_keeps_its_unit_and_becomes_a_repair(ctx, position, order):
    complete(ctx, order, **NEW)
    reject_order(ctx, order.id, "The grout has voids.")
    assert (summary(ctx), order.unit.serial) == ([("repair", "in_progress")], "NEW-1")
    complete(ctx, order)
    verify(ctx, order)
    assert serials(position) == ["OLD-1", "NEW-1"]


@pytest.mark.sqlite_only
def test_a_replacement_dated_before_the_present_unit_is_set_aside(ctx, position, order):
    assert "before 10 Mar 2020" in complete(ctx, order, "2020-01-01T10:00", **NEW).replace("\u00a0", " ")
    assert serials(position) == ["OLD-1"]


@pytest.mark.sqlite_only
def test_another_type_takes_over_the_positions_demands_and_nothing_of_the_old_unit(ctx, command):
    position = make_bearing(ctx, type="roller", sliding_material=None, oil_bath=True)
    order = order_for(ctx, position, "replacing", locked=True)
    complete(ctx, order, **NEW, type="elastomeric", elastomer_mm=80, manufactured="last spring", lot="7\nB")
    unit = position.unit
    assert unit.lot == "7 B"
    assert (unit.type, unit.elastomer_mm, unit.reversible_mm) == ("elastomeric", 80, 30)
    assert {unit.height_mm, unit.capacity_mm, unit.sliding_material, unit.manufactured} == {None}
    assert not {"greasing", "oil_change"} & set(calendar(command, "2031-01-01"))


@pytest.mark.sqlite_only
def test_a_thinner_pad_is_not_refused_for_the_old_ones_rubber(ctx):
    position = make_bearing(ctx, type="elastomeric", elastomer_mm=120)
    order = order_for(ctx, position, "replacing", locked=True)
    with pytest.raises(ValidationError, match="rubber cannot be thicker"):
        complete(ctx, order, **NEW, height_mm=100, elastomer_mm=110)
    ctx.session.rollback()
    complete(ctx, order, **NEW, height_mm=100)
    assert (position.unit.height_mm, position.unit.elastomer_mm) == (100, None)


@pytest.mark.sqlite_only
def test_a_new_unit_is_not_taken_as_mending_the_structure_without_a_word(ctx, position):
    order = order_for(ctx, position, "replacing", adjacent_damage="major")
    complete(ctx, order, **NEW)
    with pytest.raises(ValidationError, match="fault was in the structure"):
        verify(ctx, order)
