"""Guides: 5.5, 6.3 and 6.4."""

import math

from analytics.codes.check import IRC
from analytics.codes.clause import Outcome, at_least, at_most, between, clause, value
from analytics.codes.irc83.materials import (
    GUIDE_STRENGTH_MPA,
    SLIDING_FACTOR,
    STEEL_MODULUS_MPA,
    WELD_CORRELATION,
    creep_factor,
    permitted_strip,
)
from analytics.codes.irc83.rings import weld_shear_strength


@clause(IRC, "5.5.1", "Rocker strip", "kN")
def rocker_strip(
    *, uls_guide_kn: float, rocker_strip_radius_mm: float, rocker_strip_length_mm: float, tensile_mpa: float
) -> Outcome:
    limit = 23 * rocker_strip_radius_mm * rocker_strip_length_mm * tensile_mpa**2 / STEEL_MODULUS_MPA / 1000
    working = "23 R L f_u² / E = 23 × {} × {} × {}² / 210000 / 1000"
    return at_most(uls_guide_kn, limit, working, rocker_strip_radius_mm, rocker_strip_length_mm, tensile_mpa)


@clause(IRC, "5.5.2", "Sliding strip", "kN")
def strip(
    *,
    uls_guide_kn: float,
    strip_length_mm: float,
    strip_width_mm: float,
    guide_material: str,
    guide_load: str,
    hottest_c: float,
) -> Outcome:
    strength = GUIDE_STRENGTH_MPA[permitted_strip(guide_material)][guide_load]
    factor = creep_factor(guide_material, hottest_c)
    limit = strip_length_mm * strip_width_mm * factor * strength / SLIDING_FACTOR / 1000
    working = "L B k f_k / γ_m = {} × {} × {} × {} / 1.4 / 1000"
    return at_most(uls_guide_kn, limit, working, strip_length_mm, strip_width_mm, factor, strength)


@clause(IRC, "5.5.6", "Effective length of the bar", "mm")
def effective_length(*, strip_length_mm: float, guide_width_mm: float, guide_length_mm: float) -> Outcome:
    length = min(strip_length_mm + 2 * guide_width_mm, guide_length_mm)
    return value(length, "min({} + 2 × {}, {})", strip_length_mm, guide_width_mm, guide_length_mm)


@clause(IRC, "5.5.3.1", "Bending in the bar", "MPa")
def bar_bending(
    *,
    uls_guide_kn: float,
    guide_lever_mm: float,
    bar_length_mm: float,
    guide_width_mm: float,
    bar_yield_mpa: float,
) -> Outcome:
    force = 1000 * uls_guide_kn
    stress = 6 * force * guide_lever_mm / (bar_length_mm * guide_width_mm**2)
    working = "6 V h_f / (L B²) = 6 × {} × {} / ({} × {}²)"
    return at_most(stress, bar_yield_mpa, working, force, guide_lever_mm, bar_length_mm, guide_width_mm)


@clause(IRC, "5.5.3.2", "Shear in the bar", "MPa")
def bar_shear(
    *, uls_guide_kn: float, bar_length_mm: float, guide_width_mm: float, bar_yield_mpa: float
) -> Outcome:
    force = 1000 * uls_guide_kn
    working = "V / (L B) = {} / ({} × {}); limit {} / √3"
    stress = force / (bar_length_mm * guide_width_mm)
    return at_most(
        stress, bar_yield_mpa / math.sqrt(3), working, force, bar_length_mm, guide_width_mm, bar_yield_mpa
    )


@clause(IRC, "5.5.3.3", "Bending with shear in the bar")
def bar_combined(*, bar_bending_mpa: float, bar_shear_mpa: float, bar_yield_mpa: float) -> Outcome:
    """As printed, the shear term grows as the load falls and fails an unloaded bar, so it starts at zero."""
    strength = bar_yield_mpa / math.sqrt(3)
    total = bar_bending_mpa / bar_yield_mpa + max(0.0, 2 * bar_shear_mpa / strength - 1) ** 2
    return at_most(
        total,
        1,
        "{} / {} + max(0, 2 × {} / {} − 1)²",
        bar_bending_mpa,
        bar_yield_mpa,
        bar_shear_mpa,
        strength,
    )


@clause(IRC, "5.5.4.1", "Bending in the bar's weld", "MPa")
def weld_bending(
    *,
    uls_guide_kn: float,
    guide_lever_mm: float,
    guide_weld_mm: float,
    bar_length_mm: float,
    guide_width_mm: float,
    tensile_mpa: float,
) -> Outcome:
    force = 1000 * uls_guide_kn
    stress = force * guide_lever_mm / (guide_weld_mm * bar_length_mm * guide_width_mm)
    working = "V h_f / (a L B) = {} × {} / ({} × {} × {}); limit {} / 1.25"
    numbers = force, guide_lever_mm, guide_weld_mm, bar_length_mm, guide_width_mm, tensile_mpa
    return at_most(stress, tensile_mpa / 1.25, working, *numbers)


@clause(IRC, "5.5.4.2", "Shear in the bar's weld", "MPa")
def weld_shear(
    *,
    uls_guide_kn: float,
    bar_length_mm: float,
    guide_weld_mm: float,
    weld_bending_mpa: float,
    tensile_mpa: float,
) -> Outcome:
    force = 1000 * uls_guide_kn
    stress = force / (2 * bar_length_mm * guide_weld_mm) + weld_bending_mpa / math.sqrt(2)
    working = "V / (2 L a) + σ_b / √2 = {} / (2 × {} × {}) + {} / √2; limit {} / (0.9 × √3 × 1.25)"
    numbers = force, bar_length_mm, guide_weld_mm, weld_bending_mpa, tensile_mpa
    return at_most(stress, weld_shear_strength(tensile_mpa), working, *numbers)


@clause(IRC, "5.5.4.3", "Equivalent stress in the bar's weld", "MPa")
def weld_combined(*, weld_bending_mpa: float, weld_shear_mpa: float, tensile_mpa: float) -> Outcome:
    stress = math.sqrt(weld_bending_mpa**2 / 2 + 3 * weld_shear_mpa**2)
    working = "√(({} / √2)² + 3 × {}²); limit {} / (0.9 × 1.25)"
    return at_most(
        stress,
        tensile_mpa / (WELD_CORRELATION * 1.25),
        working,
        weld_bending_mpa,
        weld_shear_mpa,
        tensile_mpa,
    )


@clause(IRC, "5.5.6", "Clearance in the guide", "mm")
def clearance(*, clearance_mm: float, curved_sheet_mm: float) -> Outcome:
    return at_most(clearance_mm, 1 + curved_sheet_mm / 1000, "limit 1 + {} / 1000", curved_sheet_mm)


@clause(IRC, "6.3", "Thickness of the strip", "mm")
def strip_thickness(*, strip_thickness_mm: float) -> Outcome:
    return between(strip_thickness_mm, 5, 8)


@clause(IRC, "6.3", "Protrusion of the strip", "mm")
def strip_protrusion(*, strip_protrusion_mm: float) -> Outcome:
    return between(strip_protrusion_mm, 1.8, 2.2)


@clause(IRC, "6.4", "Width of the strip", "mm")
def strip_width(*, strip_width_mm: float, strip_length_mm: float) -> Outcome:
    return at_least(min(strip_width_mm, strip_length_mm), 15)


@clause(IRC, "6.4", "Shape factor of the strip")
def strip_shape(
    *, strip_length_mm: float, strip_width_mm: float, strip_thickness_mm: float, strip_protrusion_mm: float
) -> Outcome:
    area, perimeter, proud = (
        strip_length_mm * strip_width_mm,
        2 * (strip_length_mm + strip_width_mm),
        strip_protrusion_mm,
    )
    factor = area / (perimeter * proud) * (strip_thickness_mm - proud) / proud
    working = "A / (u h) × (t − h) / h = {} / ({} × {}) × ({} − {}) / {}"
    return at_least(factor, 4, working, area, perimeter, proud, strip_thickness_mm, proud, proud)
