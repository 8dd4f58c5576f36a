"""Expected numbers are the book's own, or its formulas worked here with the example's figures."""

from math import pi, sqrt

import pytest

from tests.support.designs import assert_results, checks


def test_the_elastomeric_example_matches_5_12():
    found = checks("elastomeric")
    assert_results(
        found,
        {
            "Shape factor": 10.82,
            "Least pressure": (2.88, 2),
            "Greatest pressure": (6.61, 10),
            "Pressure on the bed block": (6.61, 7.5),
            "Slow horizontal force": 29.1,
            "Distortion in shear": (64.1, 70),
            "Shear stress from compression": 1.176,
            "Shear stress from horizontal load": 0.64,
            "Total shear stress": (2.085, 5),
            "Thickness that a laminate needs": (2.907, 3),
            "Rubber no thicker than a/5": (96, 87.6),
        },
        rel=0.002,
    )
    # The book rounds μ to 0.31 and 0.19, and these rotations to three places.
    assert_results(found, {"No slip, dead load": (29, 249.6), "No slip, all loads": (179, 351)}, rel=0.006)
    assert round(found["Shear stress from rotation"].demand, 2) == 0.27
    assert [round(found[f"No uplift, {loads}"].limit, 3) for loads in ("dead load", "all loads")] == [
        0.007,
        0.016,
    ]
    assert round(found["No uplift, all loads"].demand, 3) == 0.003
    assert {name for name, check in found.items() if check.status not in ("pass", "value")} == {
        "Rubber no thicker than a/5"
    }
    assert found["Rubber no thicker than a/5"].status == "guideline not met"


def test_the_pot_example_matches_6_12():
    found = checks("pot")
    assert_results(
        found,
        {
            "Design horizontal force": (722.6, 1136.5),
            "Moment for the edge stresses": 159.1,
            "Average stress in the pad": (24.12, 35),
            "Least stress in the pad": (5.36, 5),
            "Extreme fibre stress in the pad": (37.86, 40),
            "Thickness of the pad": (55, 32.67),
            "Deflection at the pad's perimeter": (0.7213, 8.25),
            "Average pressure on the PTFE": (22.45, 40),
            "Extreme fibre pressure on the PTFE": (32.93, 45),
            "Thickness of the PTFE": (5, 5),
            "Protrusion of the PTFE": (2, 2.5),
            "Hoop tension in the wall": (84.7, 168),
            "Shear at the foot of the wall": (39.32, 126),
            "Bending at the foot of the wall": (149.914, 184.8),
            "Combined stress in the wall": (164.655, 252),
            "Greatest pressure under the base": 14.13,
            "Least pressure under the base": 6.45,
            "Thickness that the base needs in bending": (61.277, 65),
            "Shear in the guide": (14.39, 103.5),
            "Bending in the guide": (51.8, 151.8),
            "Combined stress in the guide": (57.4844, 207),
        },
        rel=0.002,
    )
    assert "fail" not in {check.status for check in found.values()}


def test_the_round_sheet_of_6_12():
    found = checks("pot", flat_sheet_mm=520, flat_sheet_length_mm=None, flat_sheet_width_mm=None)
    expected = {
        "Average pressure on the PTFE": 21.40,
        "Extreme fibre pressure on the PTFE": 32.925,
        "Thickness of the PTFE": (5, 4.5),
    }
    assert_results(found, expected, rel=0.001)


def test_a_pots_moments_anchors_and_guides():
    found = checks(
        "pot",
        piston_arm_mm=245,
        bolts=4,
        bolt_class="8.8",
        bolt_diameter_mm=30,
        bolt_area_mm2=561,
        bolt_tension_kn=50,
        upper_plate_thickness_mm=60,
        bolt_thread_mm=60,
        capacity_mm=80,
        lower_fixing="dowels",
        upper_fixing="studs",
        sleeve_diameter_mm=70,
        sleeve_length_mm=300,
        stud_diameter_mm=20,
        stud_length_mm=110,
        stud_head_mm=50,
        stud_head_thickness_mm=8,
        strip_length_mm=300,
        strip_width_mm=20,
        guide_material="stainless_steel",
        guide_load="variable",
        restraint="internal_guide",
        recess_floor_mm=20,
        recess_width_mm=70,
        recess_length_mm=1200,
        recess_clearance_mm=3,
    )
    k2 = 13.2 + (490 / 55 - 7.5) / 2.5 * (30.5 - 13.2)
    pad, x, force = 490**3 * k2 * 1.3 * 0.002944 / 1e6, 560 / 235, (722_600 - 0.2 * 1_012_500) / 4
    assert_results(
        found,
        {
            "Total induced moment": pad + 0.2 * 0.245 * 722.6,
            "Factored travel, along": (1.3 * 63.5, 80),
            "Shear in a bolt": (force / 561, 80 * x),
            "Bearing on a bolt": (force / (30 * 60), 250 * x),
            "Shear with tension in a bolt": (force / 561 / (80 * x) + 50_000 / 561 / (120 * x), 1.4),
            "Peak stress behind a sleeve": 3 * 561 * 80 * x / (70 * 300),
            "Thread engaged": (60, 24 * x),
            "Length of a sleeve": (300, 350),
            "Length of a stud": (110, 120),
            "Diameter of a stud's head": (50, 50),
            "Thickness of a stud's head": (8, 8),
            "Pressure on the guide's strip": (251_800 / 6000, 200),
            "Plate left above the recess": (20, 21),
            "Clearance above the central guide": (3, 2.4),
        },
    )


def test_a_fixed_pot_is_bent_by_its_induced_moment():
    fixed = {"fixity": "fixed", "restraint": None, "eccentricity_mm": None}
    assert checks("pot", **fixed)["Extreme fibre stress in the pad"].missing == ("piston_arm_mm",)
    found = checks("pot", **fixed, piston_arm_mm=245)
    assert found["Moment for the edge stresses"].demand == found["Total induced moment"].demand > 35


def test_a_pot_takes_at_least_a_tenth_of_its_load_sideways():
    found = checks("pot", horizontal_t=None, sls_longitudinal_t=1, sls_transverse_t=1)
    assert_results(found, {"Design horizontal force": 454.61})


@pytest.mark.parametrize(
    "change",
    [{"sls_max_kn": 7500}, {"reversible_rotation_rad": 0.03}, {"max_temp_c": 51}, {"sls_min_kn": -1}],
)
def test_a_pot_beyond_its_scope_passes_nothing_but_the_other_limits_of_scope(change):
    assert checks("pot", **change)["Hoop tension in the wall"].status == "outside scope"


def test_a_light_pad_needs_an_anti_slip_device():
    light = {"sls_permanent_t": 40}
    assert checks("elastomeric", **light)["Least pressure"].status == "fail"
    assert checks("elastomeric", **light, anti_slip=True)["Least pressure"].status == "pass"


def test_the_steps_do_not_reach_a_round_pad():
    found = checks("elastomeric", diameter_mm=500, length_mm=None, width_mm=None)
    assert found["Greatest pressure"].status == "outside scope"


def test_the_roller_example():
    # At full travel the rollers stand at 140, 360, 580 and 800 mm, and the bed's pressure is q(x) below.
    def moment(x):
        steps = 20_000
        points = ((step + 0.5) * x / steps for step in range(steps))
        bed = sum(2.4e6 / 900 * (1 + 12 * 20 * (s - 450) / 900**2) * (x - s) for s in points) * x / steps
        return bed - sum(6e5 * (x - roller) for roller in (140, 360, 580, 800) if roller < x)

    worst = max(abs(moment(x)) for x in (140, 250, 360, 470, 580, 690, 800))
    assert_results(
        checks("roller"),
        {
            "Load on the line contact": (2400, 0.5 * 200 * 700 * 4 / 100),
            "Average pressure on the bed block": (2.4e6 / (900 * 800), 5),
            "Local pressure on the bed block": (2.4e6 / (900 * 800) * (1 + 6 * 20 / 900), 7.5),
            "Base plate for the rollers' travel": (700, 900),
            "Bending in the base plate": (6 * worst / (800 * 50**2), 155),
            "Bending in the saddle plate": 1.2e6 * 100 / (700 * 90**2 / 6),
            "Shear in the anchor bolts": 150_000 / (4 * 976),
            "Offset to set, positive away from the fixed end": 1.17e-5 * 63_000 * (18 - 30) - 14,
        },
        rel=1e-5,
    )


def test_two_rollers_may_carry_more_each_and_a_long_span_wants_an_oil_bath():
    found = checks("roller", rollers=2, span_m=76.2, oil_bath=False)
    assert_results(found, {"Load on the line contact": (2400, 0.8 * 200 * 700 * 2 / 100)})
    assert found["Oil bath on a long span"].status == "guideline not met"


def test_the_rocker_example():
    assert_results(
        checks("rocker"),
        {
            "Load on the line contact": (1500, 0.8 * 600 * 500 / 100),
            "Bending in the base plate": 0.75e6 * 150 / (700 * 85**2 / 6),
            "Local pressure on the bed block": 1.5e6 / 420_000 + 240_000 * 200 / (700 * 600**2 / 6),
            "Bearing on the anchor bolts": 250_000 / (4 * 40 * 75),
        },
    )
    assert_results(
        checks("rocker", contact="point"), {"Load on the point contact": (1500, 600**2 / 127 / 100)}
    )


def test_the_sliding_example():
    found = checks("sliding")
    assert_results(
        found,
        {
            "Friction force on the substructure": 200,
            "Average pressure on the bed block": (800_000 / 260_000, 3.6),
            "Shear in the anchor bolts": 200_000 / (4 * 817),
            "Travel, along": (12, 25),
        },
    )
    assert found["Types that suit the load and movement"].working == (
        "Table 1.3: sliding, rocker and roller, pot, disc, spherical, laminated elastomeric"
    )
    assert_results(checks("sliding", sliding_pair="bronze"), {"Friction force on the substructure": 120})


def test_a_plain_ptfe_slider():
    pressure = 800_000 / (pi * 260**2 / 4)
    assert_results(
        checks("sliding", sliding_pair="ptfe", flat_sheet_mm=260, ptfe_form="unfilled"),
        {
            "Average pressure on the PTFE": (pressure, 14),
            "Edge pressure on the PTFE": (pressure * (1 + 8 * 6.6 / 260), 35),
            "Friction force on the substructure": 800 * 2 * (0.06 - 0.002 * (pressure - 10)),
        },
    )


def test_the_stu_example():
    expected = {
        "Stroke": (90, 100),
        "Force on the unit": (2900, 3100),
        "Drag in slow movement": (200, 310),
        "Deflection while the load is applied": (4.5, 6),
        "Deflection while the load is held": (1.5, 3),
    }
    assert_results(checks("stu"), expected)


def test_the_pendulums_restoring_force_is_the_slope_of_its_potential_energy():
    def energy(u):
        return 3000 * 2500 * (1 - sqrt(1 - u**2 / 2500**2))

    restoring = (energy(200.01) - energy(199.99)) / 0.02
    expected = {
        "Restoring force": restoring,
        "Friction force": 180,
        "Force on the pier": (restoring + 180, 600),
        "Rise of the deck": energy(200) / 3000,
    }
    assert_results(checks("pendulum"), expected)
