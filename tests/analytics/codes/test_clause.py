import pytest

from analytics.codes.check import IRICEN, Check, Status, Verdict, tally, verdict
from analytics.codes.clause import Outcome, OutsideScope, at_least, at_most, between, clause, figure


@clause(IRICEN, "5.9", "Pad shear", "mm")
def pad_shear(*, offset_mm: float, elastomer_mm: float) -> Outcome:
    if elastomer_mm > 500:
        raise OutsideScope("Too thick.")
    return at_most(abs(offset_mm), 0.5 * elastomer_mm, "limit = 0.5 × {}", elastomer_mm)


PASSED = pad_shear(offset_mm=-20, elastomer_mm=80)
LACKING = pad_shear(offset_mm=None)
OUTSIDE = pad_shear(offset_mm=1, elastomer_mm=600)


def test_a_check_shows_its_working_with_the_numbers_put_in():
    assert (PASSED.status, PASSED.utilisation) == (Status.PASS, 0.5)
    assert PASSED.working == "limit = 0.5 × 80; 20 ≤ 40 mm"


def test_every_missing_input_is_named():
    assert (LACKING.status, LACKING.missing) == (Status.NOT_CHECKED, ("offset_mm", "elastomer_mm"))


@pytest.mark.parametrize("checks", [[], [PASSED, LACKING], [PASSED, OUTSIDE]])
def test_what_was_not_checked_never_adds_up_to_a_pass(checks):
    assert verdict(checks) is Verdict.INCOMPLETE


def test_a_failure_outranks_a_gap():
    checks = [PASSED, LACKING, pad_shear(offset_mm=41, elastomer_mm=80)]
    assert (verdict(checks), tally(checks)) == (Verdict.FAIL, "1 failed, 1 not checked, 1 passed")


def test_a_value_on_its_limit_passes():
    outcomes = at_most(0.1 + 0.2, 0.3), at_least(0.3, 0.1 + 0.2), between(0.1 + 0.2, 0, 0.3)
    assert {outcome.status for outcome in outcomes} == {Status.PASS}


def test_falling_short_of_a_minimum_is_a_utilisation_above_one():
    assert at_least(10, 12).utilisation == 1.2


def test_a_check_made_by_hand_works_out_its_status():
    check = Check(IRICEN, "5.9", "Pad shear", demand=50, limit=40, unit="mm")
    assert (check.status, check.utilisation) == (Status.FAIL, 1.25)


@pytest.mark.parametrize("check", [PASSED, LACKING, OUTSIDE])
def test_a_check_survives_being_stored(check):
    assert Check.from_json(check.as_json()) == check


def test_figures_keep_their_whole_digits():
    assert [figure(x) for x in (210000.0, 84.6789, 0.00512, -0.0, 100)] == [
        "210000",
        "84.68",
        "0.00512",
        "0",
        "100",
    ]
