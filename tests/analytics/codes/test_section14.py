"""Expected numbers are the standard's formulas, worked here in kip and inch."""

from math import asin, atan, hypot, pi, sin, sqrt

import pytest

from tests.support.designs import assert_results, checks

IN, KIP, KSI, KIP_IN = 25.4, 4.448222, 6.894757, 0.1129848
S = 12 * 18 / (2 * 0.5 * 30)
GS, STRESS, RUBBER = 0.11 * S, 200 / 216, 4.5


def test_the_method_b_example():
    along, across = 0.008 / 8 * 24**2, 0.005 / 8 * 36**2
    sway = 3.84 * (RUBBER / 12) / (S * sqrt(1 + 24 / 18)) - 2.67 / (S * (S + 2) * (1 + 12 / 72))
    assert_results(
        checks("method-b"),
        {
            "Design rotation": 0.008,
            "Shape factor": S,
            "Compressive stress under all loads": (STRESS * KSI, 1.66 * GS * KSI),
            "Compressive stress under live load": (70 / 216 * KSI, 0.66 * GS * KSI),
            "Rubber that the shear needs": (2.8 * IN, RUBBER * IN),
            "No uplift, along": (STRESS * KSI, GS * along * KSI),
            "No uplift, across": (None, GS * across * KSI),
            "Compression with rotation, along": (None, 1.875 * GS * (1 - 0.2 * along) * KSI),
            "Stability": (STRESS * KSI, 0.11 / sway * KSI),
            "Thickness that a laminate needs": (3 * 0.5 * STRESS / 36 * IN, 0.105 * IN),
            "Long-term deflection": 0.038 * RUBBER * 1.3 * IN,
            "Shear force on the structure": 0.11 * 216 * 1.4 / RUBBER * KIP,
            "Moment on the structure, along": 0.5 * 30 * (18 * 12**3 / 12) * 0.008 / RUBBER * KIP_IN,
        },
    )


def test_a_round_pad_that_is_fixed_against_shear():
    shape, tilt = 16 / (4 * 0.5), 0.008 / 8 * 32**2
    sway = 1.92 * (RUBBER / 12.8) / (shape * sqrt(3)) - 2.67 / (shape * (shape + 2) * 1.25)
    assert_results(
        checks(
            "method-b", diameter_in=16, length_in=None, width_in=None, fixity="fixed", deck_translates=False
        ),
        {
            "Compressive stress under all loads": (200 / (pi * 64) * KSI, 1.75 * KSI),
            "No uplift, round": (None, 0.75 * 0.11 * shape * tilt * KSI),
            "Compression with rotation, round": (None, 3 * 0.11 * shape * (1 - 0.125 * tilt) * KSI),
            "Stability": (None, 0.11 / sway * KSI),
        },
    )


def test_holes_lower_the_shape_factor_and_thicken_the_laminates():
    area = 216 - 2 * pi * 1.5**2 / 4
    expected = {
        "Shape factor": area / ((60 + 2 * pi * 1.5) * 0.5),
        "Thickness that a laminate needs": 2 * 12 / 9 * 3 * 0.5 * 200 / area / 36 * IN,
    }
    assert_results(checks("method-b", holes=2, hole_in=1.5), expected)


@pytest.mark.parametrize(
    ("pad", "ksi"), [("plain", 0.55 * GS), ("fibreglass", GS), ("cotton_duck", 1.5), ("steel", GS)]
)
def test_method_a_gives_its_stress_limit_and_no_more(pad, ksi):
    found = checks("method-b", pad=pad, method="a")
    assert_results(found, {"Compressive stress, Method A": (STRESS * KSI, ksi * KSI)})
    assert found["The rest of Method A"].status == "outside scope"
    assert (found["Suitability of the type"].status == "guideline not met") == (pad == "cotton_duck")


def test_the_spherical_example():
    area = pi * 17**2 / 4
    # 27.5 °F lies midway between two rows of the table.
    friction = 0.0325 - (600 / area - 2) * (0.0325 - 0.025)
    moment, slant = 2 * friction * 600 * 18, atan(45 / 400)
    assert_results(
        checks("spherical-section14"),
        {
            "Design rotation": 0.03,
            "Friction μ, curved": friction,
            "Friction force on the structure": friction * 600 * KIP,
            "Moment on the structure": moment * KIP_IN,
            "Average stress under dead load, curved": (400 / area * KSI, 3 * KSI),
            "Edge stress under all loads, curved": (
                (600 / area + moment / (pi * 17**3 / 32)) * KSI,
                5.5 * KSI,
            ),
            "Horizontal force on the curved surface": (
                45 * KIP,
                pi * 18**2 * 4.5 * sin(asin(17 / 36) - slant - 0.03) ** 2 * sin(slant) * KIP,
            ),
            "Design load of a guide": 60 * KIP,
            "Stress on the guide's strip": (60 / 14 * KSI, 1.25 * 4.5 * KSI),
            "Length that the guide needs": 19 * IN,
            "Pressure on the support, below": 600 / (pi * 23**2 / 4) * KSI,
        },
    )


def test_the_pad_under_a_slider_shears_only_until_it_slips():
    stress = 200 / 108
    warm, cold = 0.03 - (stress - 1) * 0.005, 0.045 - (stress - 1) * 0.005
    friction = cold + (14 + 13) / 81 * (warm - cold)
    moment = 0.5 * 30 * 14**4 / 12 * 0.015 / 5
    expected = {
        "Design rotation": 0.015,
        "Friction μ, flat": friction,
        "Shear deformation": friction * 200 * 5 / (0.11 * 196) * IN,
        "Edge stress under all loads, flat": (stress + moment / (12 * 9**2 / 6)) * KSI,
    }
    assert_results(checks("ptfe-elastomeric"), expected)
    small = checks("ptfe-elastomeric", irreversible_in=0, reversible_in=0.5)
    assert_results(small, {"Shear deformation": hypot(0.5, 0.25) * IN})


def test_the_stress_allowed_on_filled_ptfe_is_interpolated():
    found = checks("spherical-section14", ptfe_form="filled", filler_percent=6)
    assert_results(found, {"Average stress under all loads, flat": (None, (2.5 + 0.4 * 2) * KSI)})


@pytest.mark.parametrize("change", [{"min_temp_f": -50}, {"sls_max_kip": 100, "sls_permanent_kip": 80}])
def test_friction_is_not_read_beyond_its_table(change):
    assert checks("spherical-section14", **change)["Friction μ, flat"].status == "outside scope"


def test_a_flat_slider_takes_its_moment_from_the_eccentricity():
    found = checks("spherical-section14", type="sliding", eccentricity_in=1)
    assert_results(found, {"Edge stress under all loads, flat": 600 / (pi * 17**2 / 4) * (1 + 8 / 17) * KSI})
