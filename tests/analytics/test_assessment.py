"""Limits are worked out by hand from each bearing's design values and the clause named in the finding."""

from dataclasses import replace
from datetime import UTC, date, datetime, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from analytics.assessment import assess
from analytics.bearing import Bearing, Reading
from analytics.house import DEFAULT_HOUSE_RULES, house_rules_from

# Along: 5 - 10 - 30 = -35 to 5 + 30 = +35 mm, so 90% of the way is ±31.5 mm.
SPHERICAL = Bearing(
    type="spherical",
    fixity="free",
    installed=date(2020, 1, 1),
    preset_mm=5,
    irreversible_mm=-10,
    reversible_mm=30,
    capacity_mm=50,
    transverse_design_mm=10,
    transverse_capacity_mm=20,
    design_rotation_rad=0.01,
    height_mm=150,
    length_mm=600,
    width_mm=400,
)
FIXED = Bearing(type="pot", fixity="fixed", installed=date(2020, 1, 1))
GUIDED = replace(FIXED, fixity="guided")
ACROSS = replace(FIXED, fixity="guided_transverse")
PAD = Bearing(type="elastomeric", fixity="free", installed=date(2020, 1, 1), height_mm=80, elastomer_mm=60)


def history(*readings):
    start = datetime(2021, 1, 1, tzinfo=UTC)
    return [Reading(observed_at=start + timedelta(days=day), **values) for day, values in enumerate(readings)]


def actions(bearing, *readings):
    return {finding.code: finding.action for finding in assess(bearing, history(*readings)).findings}


OVER_DESIGN = {"design_movement_exceeded": "investigate"}
OVER_CAPACITY = {**OVER_DESIGN, "capacity_exceeded": "repair_or_replace"}
NEAR = {"near_design_limit": "monitor"}
MOVED = {"fixed_bearing_moved": "investigate"}
RESIZED = {"dimension_change": "investigate"}


@pytest.mark.parametrize(
    ("bearing", "values", "expected"),
    [
        (SPHERICAL, {"longitudinal_mm": 31.5}, {}),
        (SPHERICAL, {"longitudinal_mm": -31.6}, NEAR),
        (SPHERICAL, {"longitudinal_mm": 35}, NEAR),
        (SPHERICAL, {"longitudinal_mm": -35.1}, OVER_DESIGN),
        (SPHERICAL, {"longitudinal_mm": 50}, OVER_DESIGN),
        (SPHERICAL, {"longitudinal_mm": -50.1}, OVER_CAPACITY),
        (SPHERICAL, {"transverse_mm": -10.5}, OVER_DESIGN),
        (SPHERICAL, {"transverse_mm": 21}, OVER_CAPACITY),
        (SPHERICAL, {"rotation_rad": -0.01}, {}),
        (SPHERICAL, {"rotation_rad": -0.011}, {"rotation_exceeded": "investigate"}),
        (SPHERICAL, {"height_mm": 148}, {}),
        (SPHERICAL, {"height_mm": 147.9}, RESIZED),
        (SPHERICAL, {"length_mm": 606}, {}),
        (SPHERICAL, {"length_mm": 606.1}, RESIZED),
        (SPHERICAL, {"sliding_gap_mm": 1.0}, {}),
        (SPHERICAL, {"sliding_gap_mm": 0.5}, {"sliding_gap_low": "monitor"}),
        (SPHERICAL, {"sliding_gap_mm": 0.2}, {"sliding_gap_low": "investigate"}),
        (SPHERICAL, {"sliding_gap_mm": 0}, {"sliding_gap_low": "repair_or_replace"}),
        (SPHERICAL, {"locked": True}, {"locked_in": "repair_or_replace"}),
        (SPHERICAL, {"corrosion": "surface"}, {"corrosion": "minor_repair"}),
        (SPHERICAL, {"corrosion": "pitting"}, {"corrosion": "minor_repair"}),
        (SPHERICAL, {"corrosion": "section_loss"}, {"corrosion": "investigate"}),
        (SPHERICAL, {"adjacent_damage": "minor"}, {"adjacent_damage": "minor_repair"}),
        (SPHERICAL, {"adjacent_damage": "major"}, {"adjacent_damage": "repair_or_replace"}),
        (FIXED, {"longitudinal_mm": 3, "transverse_mm": -3}, {}),
        (FIXED, {"longitudinal_mm": -3.1}, MOVED),
        (GUIDED, {"longitudinal_mm": 20, "transverse_mm": 3}, {}),
        (GUIDED, {"transverse_mm": 4}, MOVED),
        (ACROSS, {"transverse_mm": 9}, {}),
        (ACROSS, {"longitudinal_mm": 4}, MOVED),
        # 18-24-30 is a right triangle, and 30 mm is half of the rubber.
        (PAD, {"longitudinal_mm": 18, "transverse_mm": -24}, {}),
        (PAD, {"longitudinal_mm": 19, "transverse_mm": -24}, {"excess_shear": "investigate"}),
        (replace(PAD, elastomer_mm=None), {"longitudinal_mm": 40}, {}),
        (replace(PAD, elastomer_mm=None), {"longitudinal_mm": 41}, {"excess_shear": "investigate"}),
        (PAD, {"height_mm": 76}, {}),
        (PAD, {"height_mm": 75.9}, {"excess_compression": "investigate"}),
    ],
)
def test_a_value_on_a_limit_passes_and_one_beyond_it_is_found(bearing, values, expected):
    assert actions(bearing, values) == expected


@pytest.mark.parametrize(
    ("values", "immediate"),
    [
        ({"locked": True}, True),
        ({"longitudinal_mm": 60}, True),
        ({"adjacent_damage": "major"}, True),
        ({"sliding_gap_mm": 0.1}, False),
    ],
)
def test_only_some_findings_are_immediate(values, immediate):
    outcome = assess(SPHERICAL, history(values))
    assert (outcome.action, outcome.immediate) == ("repair_or_replace", immediate)


def test_a_finding_says_what_was_measured_the_limit_its_basis_and_what_to_do():
    (finding,) = assess(SPHERICAL, history({"longitudinal_mm": 41})).findings
    assert all(part in finding.message for part in ("+41 mm", "6 mm outside", "-35 mm to +35 mm"))
    assert (finding.basis, bool(finding.advice)) == ("IRC:83 Part IV 9.2", True)


def test_a_mild_day_does_not_hide_a_movement_beyond_its_limit():
    assert actions(SPHERICAL, {"longitudinal_mm": 40}, {"longitudinal_mm": 0}) == OVER_DESIGN


def test_a_closed_finding_opens_again_only_on_a_new_reading():
    closed = {"longitudinal_mm": 40, "closed_for": frozenset(OVER_DESIGN)}
    assert actions(SPHERICAL, closed) == {}
    assert actions(SPHERICAL, closed, {"longitudinal_mm": 36}) == OVER_DESIGN


def test_condition_follows_the_latest_value_and_a_blank_clears_nothing():
    assert actions(SPHERICAL, {"locked": True, "corrosion": "pitting"}, {"corrosion": "none"}) == {
        "locked_in": "repair_or_replace"
    }


def test_of_two_readings_at_one_instant_the_worse_counts():
    (locked,), (free,) = history({"locked": True}), history({"locked": False})
    assert assess(SPHERICAL, [locked, free]).immediate
    assert assess(SPHERICAL, [free, locked]).immediate


def test_no_reading_and_a_temperature_alone_are_not_an_all_clear():
    assert assess(SPHERICAL, []).action is None
    assert assess(SPHERICAL, history({"air_temp_c": 20})).action is None


def test_a_rule_that_lacks_an_input_is_not_checked_and_names_it():
    missing = {
        rule.code: rule.missing for rule in assess(GUIDED, history({"longitudinal_mm": 90})).not_checked
    }
    assert (missing["capacity_exceeded"], missing["locked_in"]) == (("capacity_mm",), ("locked",))
    assert missing["design_movement_exceeded"] == ("reversible_mm",)


def test_an_unknown_cause_suggests_the_manufacturer_until_it_is_known():
    unknown = {"locked": True, "cause_unknown": True}
    assert assess(SPHERICAL, history(unknown, {"locked": True})).consult_manufacturer
    assert not assess(SPHERICAL, history(unknown, {"cause_unknown": False})).consult_manufacturer


def test_house_rules_change_the_verdict_and_the_version():
    strict = house_rules_from({"limits": {"gap_monitor_mm": 1.5}})
    assert assess(SPHERICAL, history({"sliding_gap_mm": 1.2}), strict).action == "monitor"
    assert strict.version != DEFAULT_HOUSE_RULES.version


@pytest.mark.parametrize(
    ("changes", "named"),
    [
        ({"limit": {}}, "limit"),
        ({"limits": {"gap": 1}}, "limits.gap"),
        ({"limits": {"clearance_mm": -1}}, "clearance_mm"),
        ({"limits": {"clearance_mm": "2"}}, "clearance_mm"),
        ({"limits": {"gap_replace_mm": 0.9}}, "gap_replace_mm"),
    ],
)
def test_a_bad_house_rule_is_refused_by_name(changes, named):
    with pytest.raises(ValueError, match=named):
        house_rules_from(changes)


READINGS = st.lists(
    st.fixed_dictionaries(
        {},
        optional={
            "longitudinal_mm": st.floats(-80, 80),
            "rotation_rad": st.floats(-0.03, 0.03),
            "sliding_gap_mm": st.floats(0, 3),
            "locked": st.booleans(),
            "corrosion": st.sampled_from(["none", "surface", "section_loss"]),
        },
    ),
    max_size=6,
)


@given(READINGS, st.randoms())
def test_the_order_of_arrival_changes_nothing(values, chance):
    readings = history(*values)
    assert (
        assess(SPHERICAL, chance.sample(readings, len(readings))).findings
        == assess(SPHERICAL, readings).findings
    )


@given(READINGS)
def test_a_blank_reading_changes_no_finding(values):
    assert actions(SPHERICAL, *values, {}) == actions(SPHERICAL, *values)


@given(st.floats(0, 200), st.floats(0, 50), st.sampled_from([-1, 1]))
def test_a_larger_offset_never_gets_a_milder_action(offset, more, sign):
    near, far = (assess(SPHERICAL, history({"longitudinal_mm": sign * mm})) for mm in (offset, offset + more))
    assert far.action.rank >= near.action.rank
