from math import sqrt

import pytest

from analytics.codes.calculation import recheck
from tests.support.designs import assert_results, checks, example


def gone(name, **found):
    return {each.found.name for each in recheck(example(name, **found)) if each.margin_gone}


def test_a_mild_day_changes_no_check_of_the_design():
    mild = example("spherical", found_offset_mm=10, found_rotation_rad=0.002, found_gap_mm=2.3)
    assert not [each for each in recheck(mild) if each.designed and each.has_changed]


def test_an_overrun_uses_up_the_allowance_and_then_the_travel():
    assert gone("spherical", found_offset_mm=-75) == {"Travel along with its allowance"}
    assert "Measured offset against the travel, along" in gone("spherical", found_offset_mm=-91)


def test_a_worn_sheet_leaves_less_room_for_the_plates_to_deform():
    found = checks("spherical", found_gap_mm=0.4)
    assert_results(
        found, {"Deformation of the backing plate, above": (None, 0.4 * (0.45 - 2 * sqrt(0.4 / 450)))}
    )
    assert {"Deformation of the backing plate, above", "Measured sliding gap"} <= gone(
        "spherical", found_gap_mm=0.4
    )


def test_a_sheared_pad_and_an_overrun_pot():
    assert_results(
        checks("elastomeric", found_offset_mm=20),
        {"Distortion in shear": 100 * (150_000 / (438 * 638) + 20 / 96)},
    )
    assert gone("elastomeric", found_offset_mm=20) == {"Distortion in shear"}
    assert gone("pot", found_offset_mm=80) == {"Extreme fibre stress in the pad"}


def test_movement_in_a_restrained_direction_is_a_margin_gone():
    assert gone("spherical", found_transverse_mm=3) == set()
    assert gone("spherical", found_transverse_mm=-3.5) == {
        "Measured offset in a restrained direction, across"
    }


def test_a_check_that_failed_as_designed_is_not_a_margin_gone():
    assert gone("spherical", capacity_mm=80, found_offset_mm=-75) == set()


# The spherical example's design range is −50 to 35 mm.
@pytest.mark.parametrize(
    ("given", "force"),
    [
        ({"pier_stiffness_kn_per_mm": 20}, 85 * 20),
        ({"pier_stiffness_kn_per_mm": 20, "found_locked_at_mm": -10}, 45 * 20),
        (
            {"pier_stiffness_kn_per_mm": 20, "deck_stiffness_kn_per_mm": 180, "found_locked_at_mm": 30},
            80 * 18,
        ),
        ({"deck_stiffness_kn_per_mm": 180}, 85 * 180),
    ],
)
def test_the_bound_on_a_seized_bearings_force(given, force):
    assert_results(
        checks("spherical", found_locked=True, **given), {"Upper bound of the force on the pier": force}
    )


def test_the_bound_needs_a_stiffness_and_a_bearing_that_should_move():
    name = "Upper bound of the force on the pier"
    assert checks("spherical", found_locked=True)[name].missing == ("pier_stiffness_kn_per_mm",)
    assert (
        checks("cylindrical", found_locked=True, pier_stiffness_kn_per_mm=20)[name].status == "outside scope"
    )
    assert name not in checks("spherical", found_locked=False)
