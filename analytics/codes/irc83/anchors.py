"""Anchor bolts and headed studs: 5.7 and Annex E."""

import math

from analytics.codes.check import IRC
from analytics.codes.clause import (
    Outcome,
    OutsideScope,
    at_least,
    at_most,
    between,
    clause,
    given,
    holds,
    value,
)
from analytics.codes.geometry import interpolate
from analytics.codes.irc83.materials import concrete_modulus
from analytics.codes.seating import seat_friction_kn

_BOLT_TENSILE_MPA = {"8.8": 800, "10.9": 1000}


@clause(IRC, "4.9", "Class of the bolts")
def bolt_grade(*, bolt_class: str) -> Outcome:
    return holds(bolt_class in _BOLT_TENSILE_MPA, "Class {}; it must be 8.8 or 10.9", bolt_class)


@clause(IRC, "4.9", "Positive anchorage")
def is_anchored(*, fixing: str) -> Outcome:
    return holds(fixing != "none", "Fixing: {}; friction alone is not allowed", fixing.replace("_", " "))


@clause(IRC, "E.1.1", "Shear resistance of the bolts", "kN")
def bolt_resistance(
    *,
    bolts: int,
    bolt_class: str,
    threads_in_shear: bool,
    bolt_area_mm2: float | None = None,
    bolt_diameter_mm: float | None = None,
) -> Outcome:
    if bolt_class not in _BOLT_TENSILE_MPA:
        raise OutsideScope("Annex E covers classes 8.8 and 10.9.")
    if threads_in_shear:
        area = given(bolt_area_mm2, "bolt_area_mm2")
    else:
        area = math.pi * given(bolt_diameter_mm, "bolt_diameter_mm") ** 2 / 4
    constant, strength = (
        0.5 if threads_in_shear and bolt_class == "10.9" else 0.6,
        _BOLT_TENSILE_MPA[bolt_class],
    )
    working = "V_pd = n c1 f_u A / γ_m = {} × {} × {} × {} / 1.25 / 1000"
    return value(bolts * constant * strength * area / 1250, working, bolts, constant, strength, area)


@clause(IRC, "E.1.1", "Sliding on the bolts", "kN")
def bolts_hold(
    *,
    uls_force_kn: float,
    bolts_kn: float,
    dynamic: bool,
    seat: str | None = None,
    uls_min_kn: float | None = None,
) -> Outcome:
    friction, working = seat_friction_kn(seat, uls_min_kn, dynamic)
    return at_most(
        uls_force_kn, friction + bolts_kn, "μ_k / γ_ms × N_min + V_pd = {} + {}", working, bolts_kn
    )


@clause(IRC, "E.1.1", "Spacing of the bolts", "mm")
def bolt_spacing(*, bolt_spacing_mm: float, bolt_hole_mm: float) -> Outcome:
    return at_least(bolt_spacing_mm, 2.5 * bolt_hole_mm, "2.5 × {}", bolt_hole_mm)


@clause(IRC, "E.1.1", "Edge distance of the bolts", "mm")
def bolt_edge(*, bolt_edge_mm: float, bolt_hole_mm: float) -> Outcome:
    return at_least(bolt_edge_mm, 1.5 * bolt_hole_mm, "1.5 × {}", bolt_hole_mm)


@clause(IRC, "E.2.1", "Sliding on the studs", "kN")
def studs_hold(
    *,
    uls_force_kn: float,
    studs: int,
    stud_diameter_mm: float,
    stud_length_mm: float,
    stud_tensile_mpa: float,
    fck_mpa: float,
    dynamic: bool,
    uls_min_kn: float | None = None,
) -> Outcome:
    diameter, slenderness = stud_diameter_mm, stud_length_mm / stud_diameter_mm
    if not 16 <= diameter <= 25 or slenderness < 3 - 1e-9:
        raise OutsideScope("The formulas are for studs of 16 to 25 mm that are at least 3 diameters long.")
    strength, c2, modulus = (
        min(stud_tensile_mpa, 500),
        interpolate(slenderness, (3, 4), (0.8, 1.0)),
        concrete_modulus(fck_mpa),
    )
    steel = 0.8 * strength * math.pi * diameter**2 / 4 / 1250
    concrete = 0.29 * c2 * diameter**2 * math.sqrt(0.8 * fck_mpa * modulus) / 1250
    friction, friction_working = seat_friction_kn("concrete", uls_min_kn, dynamic)
    working = (
        "steel 0.8 × {} × π × {}² / 4 / 1.25 = {} kN; "
        "concrete 0.29 × {} × {}² × √(0.8 × {} × {}) / 1.25 = {} kN; "
        "friction + n P_Rd = {} + {} × {}"
    )
    numbers = strength, diameter, steel, c2, diameter, fck_mpa, modulus, concrete
    each = min(steel, concrete)
    return at_most(uls_force_kn, friction + studs * each, working, *numbers, friction_working, studs, each)


@clause(IRC, "E.2.1", "Diameter of a stud", "mm")
def stud_diameter(*, stud_diameter_mm: float) -> Outcome:
    return between(stud_diameter_mm, 16, 25)


@clause(IRC, "E.2.1", "Length of a stud", "mm")
def stud_length(*, stud_length_mm: float, stud_diameter_mm: float) -> Outcome:
    return at_least(stud_length_mm, 3 * stud_diameter_mm, "3 × {}", stud_diameter_mm)


@clause(IRC, "E.2.1", "Spacing of the studs along the force", "mm")
def stud_spacing(*, stud_spacing_mm: float, stud_diameter_mm: float) -> Outcome:
    return at_least(stud_spacing_mm, 5 * stud_diameter_mm, "5 × {}", stud_diameter_mm)


@clause(IRC, "E.2.1", "Spacing of the studs across the force", "mm")
def stud_gauge(*, stud_gauge_mm: float, stud_diameter_mm: float) -> Outcome:
    return at_least(stud_gauge_mm, 2.5 * stud_diameter_mm, "2.5 × {}", stud_diameter_mm)
