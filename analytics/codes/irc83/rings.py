"""Restraining rings and their welds: 5.4.1."""

import math

from analytics.codes.check import IRC
from analytics.codes.clause import Outcome, at_least, at_most, clause
from analytics.codes.irc83.materials import STEEL_MODULUS_MPA, WELD_CORRELATION


@clause(IRC, "5.4.1.1", "Tension in the ring", "MPa")
def tension(
    *, uls_force_kn: float, ring_thickness_mm: float, ring_depth_mm: float, yield_mpa: float
) -> Outcome:
    force = 1000 * uls_force_kn
    working = "V / (2 t h) = {} / (2 × {} × {}); limit {} / 1.25"
    stress = force / (2 * ring_thickness_mm * ring_depth_mm)
    return at_most(stress, yield_mpa / 1.25, working, force, ring_thickness_mm, ring_depth_mm, yield_mpa)


@clause(IRC, "5.4.1.2", "Shear at the ring's base", "MPa")
def shear(
    *, uls_force_kn: float, ring_inner_mm: float, ring_thickness_mm: float, yield_mpa: float
) -> Outcome:
    force = 1000 * uls_force_kn
    working = "1.5 V / (D t) = 1.5 × {} / ({} × {}); limit {} / √3"
    stress = 1.5 * force / (ring_inner_mm * ring_thickness_mm)
    return at_most(
        stress, yield_mpa / math.sqrt(3), working, force, ring_inner_mm, ring_thickness_mm, yield_mpa
    )


@clause(IRC, "5.4.1.3", "Bending at the ring's base", "MPa")
def bending(
    *,
    uls_force_kn: float,
    ring_lever_mm: float,
    ring_inner_mm: float,
    ring_thickness_mm: float,
    yield_mpa: float,
) -> Outcome:
    force = 1000 * uls_force_kn
    working = "1.5 V h_f × 6 / (D t²) = 1.5 × {} × {} × 6 / ({} × {}²)"
    stress = 9 * force * ring_lever_mm / (ring_inner_mm * ring_thickness_mm**2)
    return at_most(stress, yield_mpa, working, force, ring_lever_mm, ring_inner_mm, ring_thickness_mm)


def _across_the_base(force_kn: float, diameter_mm: float, thickness_mm: float, yield_mpa: float) -> Outcome:
    force = 1000 * force_kn
    working = "V / (D t) = {} / ({} × {}); limit {} / 1.25"
    return at_most(
        force / (diameter_mm * thickness_mm),
        yield_mpa / 1.25,
        working,
        force,
        diameter_mm,
        thickness_mm,
        yield_mpa,
    )


@clause(IRC, "5.4.1.4", "Tension in the ring's base plate", "MPa")
def base_tension(
    *, uls_force_kn: float, ring_base_diameter_mm: float, ring_base_thickness_mm: float, yield_mpa: float
) -> Outcome:
    return _across_the_base(uls_force_kn, ring_base_diameter_mm, ring_base_thickness_mm, yield_mpa)


@clause(IRC, "5.4.1.5", "Full penetration weld of the ring", "MPa")
def full_weld(
    *, uls_force_kn: float, ring_inner_mm: float, ring_base_thickness_mm: float, yield_mpa: float
) -> Outcome:
    return _across_the_base(uls_force_kn, ring_inner_mm, ring_base_thickness_mm, yield_mpa)


def weld_shear_strength(tensile_mpa: float) -> float:
    return tensile_mpa / (WELD_CORRELATION * math.sqrt(3) * 1.25)


def _weld(*, uls_force_kn: float, ring_inner_mm: float, ring_weld_mm: float, tensile_mpa: float) -> Outcome:
    force = 1000 * uls_force_kn
    working = "V / (D a) = {} / ({} × {}); limit {} / (0.9 × √3 × 1.25)"
    stress = force / (ring_inner_mm * ring_weld_mm)
    return at_most(
        stress, weld_shear_strength(tensile_mpa), working, force, ring_inner_mm, ring_weld_mm, tensile_mpa
    )


partial_weld = clause(IRC, "5.4.1.6", "Partial penetration weld of the ring", "MPa")(_weld)
fillet_weld = clause(IRC, "5.4.1.7", "Fillet weld of the ring", "MPa")(_weld)


@clause(IRC, "5.4.1.8", "Contact with the ring", "kN")
def contact(
    *, uls_force_kn: float, ring_contact_radius_mm: float, ring_inner_mm: float, tensile_mpa: float
) -> Outcome:
    limit = 15 * ring_contact_radius_mm * ring_inner_mm * tensile_mpa**2 / STEEL_MODULUS_MPA / 1000
    working = "15 R D f_u² / E = 15 × {} × {} × {}² / 210000 / 1000"
    return at_most(uls_force_kn, limit, working, ring_contact_radius_mm, ring_inner_mm, tensile_mpa)


@clause(IRC, "5.4.1.9", "Width of the contact face", "mm")
def contact_width(
    *,
    ring_contact_width_mm: float,
    uls_force_kn: float,
    ring_contact_radius_mm: float,
    ring_inner_mm: float,
    ultimate_rotation_rad: float,
) -> Outcome:
    force = 1000 * uls_force_kn
    effective = 3.04 * math.sqrt(1.5 * force * ring_contact_radius_mm / (STEEL_MODULUS_MPA * ring_inner_mm))
    working = "w_e + α D = 3.04 √(1.5 × {} × {} / (210000 × {})) + {} × {}"
    numbers = force, ring_contact_radius_mm, ring_inner_mm, ultimate_rotation_rad, ring_inner_mm
    return at_least(
        ring_contact_width_mm, effective + ultimate_rotation_rad * ring_inner_mm, working, *numbers
    )
