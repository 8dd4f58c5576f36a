"""The temperatures are those of the notes to A.4.2.1. The rest is the Annex's formulas, worked here."""

import pytest

from tests.support.designs import assert_results, checks


@pytest.mark.parametrize(("case", "degrees"), [(1, 40), (2, 55), (3, 70)])
def test_the_design_temperature_range(case, degrees):
    expected = {
        "Design temperature range ±": degrees,
        "Partial factor for temperature": degrees / 35,
        "Design thermal movement ±": 12e-6 * 80_000 * degrees,
    }
    assert_results(checks("en1993", installation_case=case), expected)


def test_anchorage_clearance_and_the_friction_of_a_group():
    adverse = 0.5 * 0.04 * (1 + 10 / 12)
    assert_results(
        checks("en1993"),
        {
            "Anchorage against sliding, above": (410, 0.4 / 2 * 1500 + 250),
            "Anchorage against sliding, below": (410, 0.6 / 1.2 * 1500 + 250),
            "Play in a restrained direction": (1.5, 2),
            "Adverse friction": adverse,
            "Relieving friction": 0,
            "Friction force on the fixed point": adverse * 12_000,
        },
    )
    assert_results(checks("en1993", relieving_bearings=12), {"Relieving friction": 0.01})
    assert checks("en1993", dynamic=True)["Anchorage against sliding, below"].status == "fail"


def test_annex_a_can_be_added_to_another_standard():
    found = checks("spherical", annex_a=True, installation_case=1, temperature_margin_k=5)
    assert_results(found, {"Design temperature range ±": 30, "Temperature factor k": 0.8})
