"""Sheets, and the values that they give their bearings."""

from datetime import date

import pytest
from marshmallow import ValidationError

from app.core.errors import Conflict, Refused
from app.design.sheets import create_sheet, delete_sheet, set_bearings, update_sheet
from app.register.bearings import replace_unit, update_bearing
from tests.support.designs import written
from tests.support.fleet import inspect, make_bearing, open_findings


def test_a_sheet_supplies_the_values_that_inspections_are_judged_by(ctx, position, sheet):
    unit = position.unit
    assert (unit.designation, unit.reversible_mm, unit.capacity_mm, unit.design_rotation_rad) == (
        "S1",
        35,
        90,
        0.012,
    )
    inspect(ctx, position, longitudinal_mm=28)
    assert open_findings(ctx, position) == {}
    update_sheet(ctx, sheet.id, {"reversible_in": 1})
    assert unit.reversible_mm == 25.4
    assert "design_movement_exceeded" in open_findings(ctx, position)


def test_what_belongs_to_the_place_and_what_the_sheet_leaves_blank_are_kept(ctx, position, sheet):
    update_sheet(ctx, sheet.id, {"expansion_length_m": 99, "length_mm": 700, "capacity_mm": None})
    assert (position.unit.expansion_length_m, position.unit.length_mm, position.unit.capacity_mm) == (
        60,
        700,
        90,
    )


def test_a_bearing_that_comes_with_the_mark_has_its_blanks_filled_and_is_judged_by_them(ctx, position, sheet):
    newcomer = make_bearing(ctx, bearing="2", designation="S1", reversible_mm=None, capacity_mm=70)
    elsewhere = make_bearing(ctx, bridge="B2", designation="S1", reversible_mm=None)
    unlike = make_bearing(ctx, bearing="3", designation="S1", fixity="free", reversible_mm=None)
    assert (newcomer.unit.reversible_mm, newcomer.unit.capacity_mm) == (35, 70)
    assert elsewhere.unit.reversible_mm is unlike.unit.reversible_mm is None
    inspect(ctx, elsewhere, longitudinal_mm=40)
    late = make_bearing(ctx, bearing="4", reversible_mm=None)
    inspect(ctx, late, longitudinal_mm=40)
    update_bearing(ctx, late.id, {"designation": "S1"})
    assert "design_movement_exceeded" in open_findings(ctx, late)


def test_a_replaced_unit_keeps_the_values_that_it_had(ctx, position, sheet):
    values = {"type": "spherical", "fixity": "guided", "installed": date(2022, 1, 1), "designation": "S1"}
    replace_unit(ctx, position.id, values)
    update_sheet(ctx, sheet.id, {"reversible_mm": 44})
    assert [unit.reversible_mm for unit in position.units] == [35, 44]


def test_an_imported_bearing_joins_its_sheet(ctx, sheet, command, tmp_path):
    file = tmp_path / "bearings.csv"
    file.write_text(
        "bridge,support,bearing,type,fixity,installed,designation\nB1,P2,1,spherical,guided,2020-01-01,S1\n"
    )
    assert command("import", "bearings", file).exit_code == 0
    ctx.session.rollback()
    assert sheet.bridge.supports[1].positions[0].unit.capacity_mm == 90


def test_renaming_a_sheet_takes_its_bearings_along(ctx, position, sheet):
    update_sheet(ctx, sheet.id, {"mark": "S9"})
    assert position.unit.designation == "S9"


def test_only_bearings_of_its_bridge_type_and_fixity_can_share_it(ctx, sheet):
    for stranger, words in (
        (make_bearing(ctx, bridge="B2"), "not in service"),
        (make_bearing(ctx, bearing="2", type="pot"), "is pot"),
    ):
        with pytest.raises(Refused, match=words):
            set_bearings(ctx, sheet.id, [stranger.id])


def test_values_that_a_bearing_cannot_take_are_refused_with_its_name(ctx, sheet):
    with pytest.raises(Refused, match=r"P1 / 1 cannot take .* rubber"):
        update_sheet(ctx, sheet.id, {"layers": 20, "layer_mm": 12, "cover_layer_mm": 6})


@pytest.mark.parametrize(
    ("change", "field"),
    [({}, "mark"), ({"mark": " "}, "mark"), ({"mark": "S2", "found_gap_mm": 1}, "found_gap_mm")],
)
def test_a_sheet_needs_a_mark_of_its_own_and_holds_no_measurements(ctx, sheet, change, field):
    with pytest.raises(ValidationError) as refusal:
        create_sheet(ctx, sheet.bridge_id, written("spherical") | change)
    assert list(refusal.value.messages) == [field]


def test_a_sheet_is_deleted_only_once_no_bearing_shares_it(ctx, position, sheet):
    with pytest.raises(Conflict):
        delete_sheet(ctx, sheet.id)
    set_bearings(ctx, sheet.id, [])
    delete_sheet(ctx, sheet.id)
    ctx.session.commit()
    assert (position.unit.designation, position.unit.capacity_mm) == (None, 90)
