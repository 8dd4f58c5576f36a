"""The limits are those of IRC:83 Part IV 9 and IRICEN 5.8.1."""

from datetime import date

import pytest

from analytics.acceptance.installation import judge_installation, setting_entries
from analytics.bearing import Bearing
from analytics.codes.check import Status, verdict
from analytics.vocabulary import BearingType


def bearing(type="spherical", fixity="guided", **design):
    return Bearing(type=type, fixity=fixity, installed=date(2024, 1, 1), **design)


def true_setting(of):
    values = {entry.name: True if entry.kind == "yes_no" else 0.0 for entry in setting_entries(of)}
    return values | {"plate_length_mm": 800.0, "mortar_mpa": 40.0}


def judged(of, neighbours=None, **values):
    return judge_installation(of, true_setting(of) | values, neighbours or {})


@pytest.mark.parametrize(
    ("type", "name", "limit"),
    [
        *(("spherical", name, 3) for name in ("level_error_mm", "plan_along_mm", "plan_across_mm")),
        # 0.3% of 800 mm.
        ("cylindrical", "skew_mm", 2.4),
        ("spherical", "top_slope_percent", 0.1),
        ("elastomeric", "seat_slope_percent", 0.2),
        ("elastomeric", "unevenness_mm", 1),
        ("ptfe_elastomeric", "plan_along_mm", 3),
        ("elastomeric", "plan_across_mm", 3),
    ],
)
@pytest.mark.parametrize("sign", [1, -1])
def test_a_value_on_its_limit_passes_one_beyond_fails_and_a_blank_does_neither(type, name, limit, sign):
    found = [
        verdict(judged(bearing(type), **{name: value})) for value in (sign * limit, sign * limit * 1.01, None)
    ]
    assert found == ["pass", "fail", "incomplete"]


@pytest.mark.parametrize(
    ("neighbours", "measured", "expected"),
    [
        ({"2": -1.0, "3": 1.0}, None, "pass"),
        ({"2": -1.1, "3": 1.0}, None, "fail"),
        ({"2": -1.0, "3": None}, None, "incomplete"),
        ({"2": -1.1, "3": None}, None, "fail"),
        ({"2": None}, 3.0, "pass"),
        ({"2": None}, -3.1, "fail"),
        ({"2": -1.1}, 0.0, "fail"),
    ],
)
def test_levels_on_one_support_may_differ_by_3_mm(neighbours, measured, expected):
    assert (
        verdict(judged(bearing(), neighbours, level_error_mm=2.0, level_difference_mm=measured)) == expected
    )


def test_a_fixed_bearing_has_no_slide_to_align():
    fixed = bearing(fixity="fixed")
    assert "skew_mm" not in true_setting(fixed)
    assert verdict(judged(fixed)) == "pass"


def test_a_pad_out_of_a_recess_misses_only_a_guideline():
    checks = judged(bearing("elastomeric"), recessed=False)
    assert [check.name for check in checks if check.status is Status.NOT_MET] == ["Set in a recess"]
    assert verdict(checks) == "pass"
    assert verdict(judged(bearing("elastomeric"), single_row=False)) == "fail"


@pytest.mark.parametrize(
    "type", sorted(set(BearingType) - {"spherical", "cylindrical", "elastomeric", "ptfe_elastomeric"})
)
def test_a_type_that_no_tolerance_is_written_for_is_compared_and_never_passes(type):
    checks = judged(bearing(type), level_error_mm=9.0)
    assert (checks[0].status, verdict(checks)) == (Status.OUTSIDE_SCOPE, "incomplete")
    assert checks[0].working.endswith("9 > 3 mm")


def test_a_pot_left_bolted_up_fails():
    assert verdict(judged(bearing("pot"), released=False)) == "fail"


def test_the_offset_is_shown_against_the_position_for_the_day():
    # -5 + 12e-6 × 50,000 mm × (35 − 15) = +7 mm, so a bearing set at −7 mm is 14 mm out.
    steel = bearing(deck="steel", expansion_length_m=50, reference_temp_c=15, preset_mm=-5)
    last = judged(steel, longitudinal_mm=-7.0, structure_temp_c=35.0)[-1]
    assert (last.status, last.demand) == (Status.VALUE, -14)
