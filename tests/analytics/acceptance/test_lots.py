"""Every limit here is read from the standard, or worked out by hand from its formula."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from analytics.acceptance import SCHEMES
from analytics.acceptance.lots import Result, judge_lot
from analytics.acceptance.spherical_clauses import load_test_sample
from analytics.codes.check import Status, Verdict
from app.acceptance import simulated

SOUND = {
    "spherical": (simulated.SPHERICAL_LOT, simulated.SPHERICAL_READINGS),
    "elastomeric": (simulated.ELASTOMERIC_LOT, simulated.ELASTOMERIC_READINGS),
    "stu": (simulated.STU_LOT, simulated.STU_READINGS),
}
CERTIFICATES = ("material", "test")


def judged(code, sheet=None, lot=None, without=(), certificates=CERTIFICATES, **readings):
    """A sound lot, with these readings changed on the first specimen of one sheet."""
    particulars, sound = SOUND[code]
    particulars = particulars | (lot or {})
    results = [
        Result(name, f"S{number}", values | (readings if (name, number) == (sheet, 0) else {}))
        for name, values in sound.items()
        for number in range(particulars["size"] if name == "general" else 1)
        if name not in without
    ]
    return judge_lot(SCHEMES[code], particulars, results, certificates)


def named(judgement, status):
    return [check.name for check in judgement.checks if check.status is status]


@pytest.mark.parametrize("code", SCHEMES)
def test_a_sound_lot_passes_and_an_untested_one_does_not(code):
    assert {check.status for check in judged(code).checks} <= {Status.PASS, Status.VALUE}
    assert judged(code).verdict is Verdict.PASS
    assert judge_lot(SCHEMES[code], SOUND[code][0], [], CERTIFICATES).verdict is Verdict.INCOMPLETE


# Sheet, reading, the last value that passes, and one just beyond it.
SPHERICAL_LIMITS = [
    # 7.4.2: 1.10 × 3600 and 1.10 × 360 kN; 0.02 rad is above the design 0.012; 10 minutes.
    *((sheet, "test_vertical_kn", 3960, 3959) for sheet in ("compression", "combined", "makers_own")),
    *((sheet, "test_horizontal_kn", 396, 395) for sheet in ("combined", "makers_own")),
    *((sheet, "test_rotation_rad", 0.02, 0.019) for sheet in ("compression", "makers_own")),
    *((sheet, "held_min", 10, 9.9) for sheet in ("compression", "combined", "makers_own")),
    # 7.4.2 iv: 0.03 × 2 surfaces × 3600 kN.
    ("friction", "sliding_force_kn", 216, 217),
    ("friction", "test_vertical_kn", 3600, 3599),
    ("makers_own", "maker_friction", 0.03, 0.031),
    ("makers_own", "load_tested", 4, 3),
    ("makers_own", "examined", 6, 5),
    # Table 5, on 500 × 400 × 165 mm.
    ("dimensions", "length_mm", 505, 505.1),
    ("dimensions", "width_mm", 400, 399.9),
    ("dimensions", "height_mm", 170, 170.1),
    ("dimensions", "top_slope_percent", -0.5, -0.51),
    ("parts", "part_height_mm", -1, -1.1),
    ("parts", "concave_mm", 0.25, 0.26),
    ("parts", "concave_mm", 0, -0.01),
    ("parts", "convex_mm", -0.25, -0.26),
    ("parts", "convex_mm", 0, 0.01),
    # 6.2 to 6.4 for L = 330 mm: h = 2.22 mm, and 2.25 h = 4.995 mm.
    ("parts", "backing_mm", 12, 11.9),
    ("parts", "rim_mm", 20, 19.9),
    ("parts", "root_radius_mm", 1, 1.1),
    ("parts", "recess_gap_mm", 0.5, 0.51),
    ("parts", "flatness_mm", 0.2, 0.21),
    ("parts", "protrusion_1_mm", 2.42, 2.43),
    ("parts", "protrusion_3_mm", 2.02, 2.01),
    ("parts", "point_coating_um", 200, 201),
    ("parts", "sheet_mm", 6.3, 6.31),
    ("parts", "sheet_mm", 6, 5.99),
    ("parts", "strip_mm", 5, 4.9),
    ("parts", "strip_mm", 8, 8.1),
    ("parts", "strip_protrusion_mm", 2.2, 2.21),
    ("parts", "strip_width_mm", 15, 14.9),
    # 4.4, 4.5, 4.10, 7.4.1 and Annex D.
    ("materials", "stainless_um", 1, 1.1),
    ("materials", "chromium_um", 100, 99),
    ("materials", "chromium_roughness_um", 3, 3.1),
    ("materials", "primer_um", 50, 49),
    ("materials", "coating_um", 240, 239),
    ("materials", "laboratory_age_months", 6, 6.5),
    ("ferroxyl", "area_percent", 20, 19),
    ("ferroxyl", "test_temp_c", 5, 4),
    ("ferroxyl", "test_temp_c", 40, 41),
    ("ferroxyl", "contact_min", 60, 59),
]
ELASTOMERIC_LIMITS = [
    # Table 5.3, on 500 × 400 × 112 mm with layers of 12 and 6 mm and laminates of 488 × 388 × 4 mm.
    ("general", "length_mm", 506, 506.1),
    ("general", "width_mm", 400, 399.9),
    ("general", "thickness_mm", 117.6, 117.7),
    ("general", "top_slope_percent", 0.5, 0.51),
    ("general", "side_slope_percent", 1, 1.1),
    ("section", "thickest_inner_mm", 14, 14.1),
    ("section", "thinnest_inner_mm", 10, 9.9),
    ("section", "thickest_outer_mm", 7, 7.1),
    ("section", "thinnest_outer_mm", 6, 5.9),
    ("section", "thinnest_laminate_mm", 3.6, 3.59),
    ("section", "cut_length_mm", 485, 484.9),
    ("section", "cut_width_mm", 388, 388.1),
    ("section", "laminate_slope_percent", 1, 1.1),
    # 15 MPa × 488 × 388 mm.
    ("general", "test_load_kn", 2840.16, 2840),
    # One of 8 is 1.2 times their mean when it is 8.4 / 6.8 times the rest: 2.4 × 6.8 / 8.4 = 1.9429 mm.
    ("general", "deflection_mm", 1.943, 1.942),
    # Table 5.2, from 61 IRHD, 18.6 MPa and 455%.
    ("moulded", "polychloroprene_percent", 60, 59),
    ("moulded", "hardness_irhd", 65, 66),
    ("moulded", "tensile_mpa", 17, 16.9),
    ("moulded", "elongation_percent", 400, 399),
    ("moulded", "aged_hardness_irhd", 66, 67),
    ("moulded", "aged_tensile_mpa", 15.81, 15.8),
    ("moulded", "aged_elongation_percent", 318.5, 318),
    ("moulded", "set_percent", 35, 36),
    # 5.7.2 C. S = 488 × 388 / (2 × 876 × 12) = 9.0061, so Ea = 337.18 MPa ± 20%.
    ("shear_modulus", "shear_modulus_mpa", 0.8, 0.79),
    ("shear_modulus", "shear_modulus_mpa", 1.2, 1.21),
    ("shear_modulus", "pressure_mpa", 5, 4.9),
    ("shear_modulus", "shear_strain", 1, 0.9),
    ("shear_modulus", "age_days", 7, 6),
    ("shear_modulus", "bearings_tested", 2, 1),
    ("shear_modulus", "readings", 5, 4),
    ("elastic_modulus", "elastic_modulus_mpa", 404.5, 404.7),
    ("elastic_modulus", "elastic_modulus_mpa", 269.8, 269.7),
    ("elastic_modulus", "pressure_mpa", 20, 19),
    ("elastic_modulus", "preload_min", 10, 9),
    ("adhesion", "pressure_mpa", 4, 3.9),
    ("adhesion", "shear_mpa", 3, 2.9),
    ("adhesion", "piece_length_mm", 200, 199),
    ("ultimate", "failure_mpa", 69, 68.9),
    ("ultimate", "rate_mpa_per_min", 10, 10.1),
    ("ultimate", "piece_width_mm", 100, 99),
    # Against the moulded piece's 4.1% and 1.38.
    ("section", "ash_percent", 4.6, 4.61),
    ("section", "specific_gravity", 1.18, 1.17),
]
STU_LIMITS = [
    ("seal_wear", "cycles", 30_000, 29_999),
    ("seal_wear", "travel_mm", 130, 129),
    ("fatigue", "cycles", 100_000, 99_999),
    ("fatigue", "test_force_kn", 3100, 3099),
    # 10% of the book's own 3100 kN.
    ("drag", "drag_kn", 310, 311),
    ("drag", "duration_h", 10, 9.9),
    ("drag", "duration_h", 24, 24.1),
    ("dynamic", "tension_kn", 3100, 3099),
    ("dynamic", "tension_rise_s", 0.5, 0.51),
    ("dynamic", "compression_held_s", 5, 4.9),
    ("dynamic", "compression_lock_mm", 6, 6.1),
    ("dynamic", "tension_creep_mm", 3, 3.1),
    ("cyclic", "cycles", 50, 49),
    ("cyclic", "frequency_hz", 1, 0.9),
]
LIMITS = {"spherical": SPHERICAL_LIMITS, "elastomeric": ELASTOMERIC_LIMITS, "stu": STU_LIMITS}


@pytest.mark.parametrize(
    ("code", "sheet", "name", "last", "beyond"),
    [(code, *row) for code, rows in LIMITS.items() for row in rows],
)
def test_a_reading_on_its_limit_passes_and_one_beyond_fails_the_lot(code, sheet, name, last, beyond):
    assert judged(code, sheet, **{name: last}).verdict is Verdict.PASS
    assert len(named(judged(code, sheet, **{name: beyond}), Status.FAIL)) == 1


@pytest.mark.parametrize("code", SCHEMES)
def test_any_one_blank_is_named_and_keeps_the_lot_from_passing(code):
    particulars, readings = SOUND[code]
    blanked = [(name, judged(code, sheet, **{name: None})) for sheet in readings for name in readings[sheet]]
    blanked += [(name, judged(code, lot={name: None})) for name in particulars if name != "size"]
    for name, judgement in blanked:
        assert judgement.verdict is Verdict.INCOMPLETE, name
        assert any(name in check.missing for check in judgement.checks), name


@pytest.mark.parametrize("code", SCHEMES)
def test_any_one_bad_answer_fails_the_lot(code):
    for sheet, readings in SOUND[code][1].items():
        for name in (
            name for name, answer in readings.items() if type(answer) is bool and name != "machined"
        ):
            assert judged(code, sheet, **{name: not readings[name]}).verdict is Verdict.FAIL, name


@pytest.mark.parametrize(
    ("readings", "failed"),
    [
        # Table 5 i and ii: the percentage governs a large bearing.
        ({"drawing_length_mm": 1400, "length_mm": 1407}, []),
        ({"drawing_length_mm": 1400, "length_mm": 1407.1}, ["Overall length"]),
        ({"drawing_length_mm": 1400, "length_mm": 1414, "width_mm": 410, "machined": False}, []),
        ({"width_mm": 410.1, "machined": False}, ["Overall width"]),
        ({"drawing_height_mm": 600, "height_mm": 606}, []),
    ],
)
def test_the_larger_of_two_tolerances_applies(readings, failed):
    assert named(judged("spherical", "dimensions", **readings), Status.FAIL) == failed


def test_a_large_sheet_has_wider_tolerances_and_table_6_has_ends():
    # L = 900: h = 2.6 ± 0.3, t + 0.5, gap 1.0, flatness 0.27.
    large = {"sheet_diameter_mm": 900, "sheet_mm": 6.5, "recess_gap_mm": 1.0, "flatness_mm": 0.27}
    large |= {"protrusion_1_mm": 2.3, "protrusion_2_mm": 2.9, "protrusion_3_mm": 2.6}
    assert judged("spherical", "parts", **large).verdict is Verdict.PASS
    thin = large | {"drawing_sheet_mm": 5.8, "sheet_mm": 5.8}
    assert named(judged("spherical", "parts", **thin), Status.FAIL) == ["Sheet thickness on the drawing"]
    small = judged("spherical", "parts", sheet_diameter_mm=70, protrusion_2_mm=2.1, protrusion_3_mm=2.1)
    assert (small.verdict, named(small, Status.OUTSIDE_SCOPE)) == (
        "incomplete",
        ["Fit of the sheet in its recess"],
    )


@pytest.mark.parametrize(
    ("lot", "failed"),
    [
        ({"size": 24}, []),
        ({"size": 25}, ["Size of the lot"]),
        ({"fixity": "mixed"}, ["Fixed and movable bearings apart"]),
        # 500 t is 4903 kN.
        ({"lightest_load_kn": 4900, "vertical_load_kn": 4910}, ["One class of load"]),
        ({"lightest_load_kn": 4910, "vertical_load_kn": 9000}, []),
    ],
)
def test_a_lot_is_formed_as_irc_7_2_says(lot, failed):
    assert [check.name for check in judged("spherical", lot=lot).lot if check.status is Status.FAIL] == failed


def test_the_maker_load_tests_a_fifth_but_from_4_to_20():
    assert [load_test_sample(made) for made in (2, 4, 20, 21, 35, 100, 101)] == [2, 4, 4, 5, 7, 20, 20]


def test_the_tests_needed_follow_the_fixity():
    def needed(**lot):
        return set(judged("spherical", lot=lot).samples) & {"friction", "combined", "ferroxyl"}

    assert needed(fixity="fixed") == {"combined", "ferroxyl"}
    assert needed(fixity="free", chromium_plated=False) == {"friction"}
    assert needed(fixity=None, chromium_plated=None) == {"friction", "combined", "ferroxyl"}


def test_a_ce_waiver_needs_its_certificate_and_hides_no_failure():
    waived = {"lot": {"ce_exempt": True}, "without": ("makers_own", "dimensions", "compression", "combined")}
    assert judged("spherical", **waived).verdict is Verdict.INCOMPLETE
    waived["certificates"] = ("material", "ce")
    assert judged("spherical", **waived).verdict is Verdict.PASS
    assert judged("spherical", "friction", sliding_force_kn=300, **waived).verdict is Verdict.FAIL


def test_a_smaller_bearing_is_tested_at_its_own_load_if_the_lot_holds_one():
    own = {"own_vertical_kn": 2000, "test_vertical_kn": 2200}
    assert judged("spherical", "compression", {"lightest_load_kn": 2000}, **own).verdict is Verdict.PASS
    assert named(judged("spherical", "compression", **own), Status.OUTSIDE_SCOPE) == ["Vertical test load"]


def test_friction_measured_under_an_overload_proves_nothing():
    assert judged("spherical", "friction", test_vertical_kn=7200).verdict is Verdict.INCOMPLETE


@pytest.mark.parametrize(
    ("retest", "verdict"),
    [
        ({}, Verdict.FAIL),
        ({"retest_blue_marks": False}, Verdict.INCOMPLETE),
        ({"retest_blue_marks": False, "retest_area_percent": 60}, Verdict.FAIL),
        ({"retest_blue_marks": False, "retest_area_percent": 100}, Verdict.PASS),
        ({"retest_blue_marks": True, "retest_area_percent": 100}, Verdict.FAIL),
    ],
)
def test_blue_marks_need_rework_and_a_clean_test_of_all_the_plating(retest, verdict):
    assert judged("spherical", "ferroxyl", blue_marks=True, **retest).verdict is verdict


@pytest.mark.parametrize(
    ("lot", "verdict"),
    [({"size": 23}, "pass"), ({"size": 24}, "incomplete"), ({"size": 10, "phased": True}, "incomplete")],
)
def test_only_a_small_lot_passes_without_the_destructive_tests(lot, verdict):
    destructive = ("elastic_modulus", "adhesion", "ultimate", "section")
    assert judged("elastomeric", lot=lot, without=destructive).verdict == verdict
    assert judged("elastomeric", lot=lot).verdict == "pass"


def test_one_pad_entered_twice_is_one_pad():
    results = [Result("general", name, simulated.ELASTOMERIC_READINGS["general"]) for name in ("a 1", "A1")]
    sample = judge_lot(SCHEMES["elastomeric"], {"size": 2}, results).samples["general"]
    assert (sample.status, sample.working) == (Status.NOT_CHECKED, "1 recorded, 2 needed")


def test_ash_over_5_percent_fails():
    assert "Ash" not in named(judged("elastomeric", "moulded", ash_percent=5), Status.FAIL)
    assert "Ash" in named(judged("elastomeric", "moulded", ash_percent=5.1), Status.FAIL)


def possible(entry):
    return {
        "number": lambda: st.floats(entry.low, entry.high),
        "whole": lambda: st.integers(entry.low, entry.high),
        "yes_no": st.booleans,
        "choice": lambda: st.sampled_from(list(entry.choices)),
    }[entry.kind]()


@given(st.sampled_from(list(SCHEMES.values())), st.data())
def test_whatever_the_forms_let_in_is_judged_and_one_sheet_never_passes_a_lot(scheme, data):
    def some_of(entries):
        return data.draw(
            st.fixed_dictionaries({}, optional={entry.name: possible(entry) for entry in entries})
        )

    sheet = data.draw(st.sampled_from(scheme.sheets))
    result = Result(sheet.code, "1", some_of(scheme.entries(sheet)))
    assert judge_lot(scheme, {"size": 1} | some_of(scheme.particulars), [result]).verdict is not Verdict.PASS
