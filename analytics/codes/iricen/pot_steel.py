"""The steel of a pot bearing: its wall and base (6.9) and its guides (6.10)."""

import math

from analytics.codes.check import IRICEN
from analytics.codes.clause import Outcome, at_least, at_most, clause, holds, limited, value
from analytics.codes.geometry import Shape, circle

# Shares of the yield strength, as example 6.12 takes them.
_TENSION, _SHEAR, _BENDING, _COMBINED = 0.6, 0.45, 0.66, 0.9
_STRIP_MPA = {"ptfe": 40, "uhmwpe": 40, "cm1": 70, "cm2": 70, "stainless_steel": 150}


@clause(IRICEN, "6.9 3", "Hoop tension in the wall", "MPa")
def hoop(
    *,
    pot_diameter_mm: float,
    pot_pad_mm: float,
    fluid_mpa: float,
    force_kn: float,
    wall_thickness_mm: float,
    wall_height_mm: float,
    yield_mpa: float,
) -> Outcome:
    force = 1000 * force_kn
    stress = (pot_diameter_mm * pot_pad_mm * fluid_mpa + force) / (2 * wall_thickness_mm * wall_height_mm)
    working = "(d h_e σ + H) / (2 b h_c) = ({} × {} × {} + {}) / (2 × {} × {}); limit 0.6 × {}"
    numbers = pot_diameter_mm, pot_pad_mm, fluid_mpa, force, wall_thickness_mm, wall_height_mm, yield_mpa
    return at_most(stress, _TENSION * yield_mpa, working, *numbers)


@clause(IRICEN, "6.9 4", "Shear at the foot of the wall", "MPa")
def wall_shear(
    *,
    pot_diameter_mm: float,
    pot_pad_mm: float,
    fluid_mpa: float,
    force_kn: float,
    wall_thickness_mm: float,
    yield_mpa: float,
) -> Outcome:
    force, wall = 1000 * force_kn, wall_thickness_mm
    stress = pot_pad_mm * fluid_mpa / wall + 1.5 * force / (pot_diameter_mm * wall)
    working = "h_e σ / b + 1.5 H / (d b) = {} × {} / {} + 1.5 × {} / ({} × {}); limit 0.45 × {}"
    numbers = pot_pad_mm, fluid_mpa, wall, force, pot_diameter_mm, wall, yield_mpa
    return at_most(stress, _SHEAR * yield_mpa, working, *numbers)


@clause(IRICEN, "6.9 5", "Bending at the foot of the wall", "MPa")
def wall_bending(
    *,
    pot_diameter_mm: float,
    pot_pad_mm: float,
    fluid_mpa: float,
    force_kn: float,
    wall_thickness_mm: float,
    wall_lever_mm: float,
    yield_mpa: float,
) -> Outcome:
    force, wall = 1000 * force_kn, wall_thickness_mm
    stress = (3 * fluid_mpa * pot_pad_mm**2 + 9 * force * wall_lever_mm / pot_diameter_mm) / wall**2
    working = "(3 σ h_e² + 9 H h_a / d) / b² = (3 × {} × {}² + 9 × {} × {} / {}) / {}²; limit 0.66 × {}"
    numbers = fluid_mpa, pot_pad_mm, force, wall_lever_mm, pot_diameter_mm, wall, yield_mpa
    return at_most(stress, _BENDING * yield_mpa, working, *numbers)


def _combined(*, shear_mpa: float, bending_mpa: float, yield_mpa: float) -> Outcome:
    stress, working = math.sqrt(3 * shear_mpa**2 + bending_mpa**2), "√(3 × {}² + {}²); limit 0.9 × {}"
    return at_most(stress, _COMBINED * yield_mpa, working, shear_mpa, bending_mpa, yield_mpa)


wall_combined = clause(IRICEN, "6.9 6", "Combined stress in the wall", "MPa")(_combined)
bar_combined = clause(IRICEN, "6.12 F", "Combined stress in the guide", "MPa")(_combined)


def dispersed(
    *, pot_diameter_mm: float, lower_plate_thickness_mm: float, lower_plate: Shape | None = None
) -> Shape:
    """At 1 down to 2 across, as far as the plate reaches."""
    reach = math.inf if lower_plate is None else max(lower_plate.narrowest, pot_diameter_mm)
    return circle(diameter_mm=min(pot_diameter_mm + 4 * lower_plate_thickness_mm, reach))


def _pressures(load_kn: float, moment_knm: float, base: Shape) -> tuple[float, float]:
    """The average, and what the moment adds at the edge."""
    return 1000 * load_kn / base.area, 1e6 * moment_knm / base.modulus


@clause(IRICEN, "6.9 1", "Greatest pressure under the base", "MPa")
def base_pressure(
    *, sls_max_kn: float, moment_knm: float, base: Shape, edge_pressure_mpa: float | None = None
) -> Outcome:
    average, bending = _pressures(sls_max_kn, moment_knm, base)
    working = "On a circle of {} mm, P / A + M / Z = {} + {}"
    return limited(average + bending, edge_pressure_mpa, working, base.length, average, bending)


@clause(IRICEN, "6.9 1", "Least pressure under the base", "MPa")
def base_least_pressure(*, sls_max_kn: float, moment_knm: float, base: Shape) -> Outcome:
    average, bending = _pressures(sls_max_kn, moment_knm, base)
    return value(average - bending, "P / A − M / Z = {} − {}", average, bending)


@clause(IRICEN, "6.9 1", "Average pressure under the base", "MPa")
def base_average(
    *, sls_max_kn: float, base: Shape, lower_plate: Shape, lower_sls_pressure_mpa: float
) -> Outcome:
    """Unlike the example's figures, this one does not take the plate to be wide enough."""
    load, area = 1000 * sls_max_kn, min(base.area, lower_plate.area)
    return at_most(load / area, lower_sls_pressure_mpa, "P / A = {} / {}", load, area)


@clause(IRICEN, "6.12 D", "Thickness that the base needs in bending", "mm")
def base_bending(
    *,
    sls_max_kn: float,
    moment_knm: float,
    base: Shape,
    pot_diameter_mm: float,
    lower_plate_thickness_mm: float,
    yield_mpa: float,
) -> Outcome:
    average, bending = _pressures(sls_max_kn, moment_knm, base)
    overhang = (base.length - pot_diameter_mm) / 2
    tip, root = average + bending, average + bending * pot_diameter_mm / base.length
    moment = overhang**2 * (root / 2 + (tip - root) / 3)
    working = "M = {}² × ({} / 2 + ({} − {}) / 3) = {} N·mm/mm; √(6 M / (0.66 × {}))"
    needed = math.sqrt(6 * moment / (_BENDING * yield_mpa))
    return at_most(needed, lower_plate_thickness_mm, working, overhang, root, tip, root, moment, yield_mpa)


@clause(IRICEN, "6.9 7(a)", "Least thickness of the base", "mm")
def base_thickness(*, lower_plate_thickness_mm: float, pot_diameter_mm: float) -> Outcome:
    least = max(0.025 * pot_diameter_mm, 12)
    return at_least(lower_plate_thickness_mm, least, "max(0.025 × {}, 12)", pot_diameter_mm)


@clause(IRICEN, "6.9 7(b)", "Least thickness of the sliding plate", "mm")
def sliding_plate(*, upper_plate_thickness_mm: float, upper_plate: Shape) -> Outcome:
    least = max(0.025 * upper_plate.diagonal, 12)
    return at_least(upper_plate_thickness_mm, least, "max(0.025 × {}, 12)", upper_plate.diagonal)


@clause(IRICEN, "6.9 7(c)", "Least thickness of the wall", "mm")
def wall_thickness(*, wall_thickness_mm: float) -> Outcome:
    return at_least(wall_thickness_mm, 12)


@clause(IRICEN, "6.9 8(a)", "Piston's contact depth", "mm")
def piston_contact(*, piston_contact_mm: float) -> Outcome:
    return at_least(piston_contact_mm, 5)


@clause(IRICEN, "6.9 8(b)", "Clearance above the wall", "mm")
def piston_clearance(*, piston_clearance_mm: float) -> Outcome:
    return at_least(piston_clearance_mm, 5)


@clause(IRICEN, "6.9 8(c)", "Thickness of the stainless sheet", "mm")
def stainless_thickness(*, stainless_thickness_mm: float) -> Outcome:
    return at_least(stainless_thickness_mm, 3)


@clause(IRICEN, "6.10 1", "Pressure on the guide's strip", "MPa")
def strip(
    *,
    sls_guide_kn: float,
    strip_length_mm: float,
    strip_width_mm: float,
    guide_material: str,
    guide_load: str = "permanent",
) -> Outcome:
    """The book does not know UHMWPE, which is the stronger, so it gets PTFE's limit."""
    force, is_brief = 1000 * sls_guide_kn, guide_material == "stainless_steel" and guide_load == "variable"
    limit = _STRIP_MPA[guide_material] * (4 / 3 if is_brief else 1)
    return at_most(
        force / (strip_length_mm * strip_width_mm),
        limit,
        "{} / ({} × {})",
        force,
        strip_length_mm,
        strip_width_mm,
    )


@clause(IRICEN, "6.12 F", "Shear in the guide", "MPa")
def bar_shear(
    *, sls_guide_kn: float, guide_length_mm: float, guide_width_mm: float, bar_yield_mpa: float
) -> Outcome:
    force, working = 1000 * sls_guide_kn, "H / (L B) = {} / ({} × {}); limit 0.45 × {}"
    stress = force / (guide_length_mm * guide_width_mm)
    return at_most(
        stress, _SHEAR * bar_yield_mpa, working, force, guide_length_mm, guide_width_mm, bar_yield_mpa
    )


@clause(IRICEN, "6.12 F", "Bending in the guide", "MPa")
def bar_bending(
    *,
    sls_guide_kn: float,
    guide_length_mm: float,
    guide_width_mm: float,
    guide_lever_mm: float,
    bar_yield_mpa: float,
) -> Outcome:
    force, working = 1000 * sls_guide_kn, "6 H h / (L B²) = 6 × {} × {} / ({} × {}²); limit 0.66 × {}"
    stress = 6 * force * guide_lever_mm / (guide_length_mm * guide_width_mm**2)
    numbers = force, guide_lever_mm, guide_length_mm, guide_width_mm, bar_yield_mpa
    return at_most(stress, _BENDING * bar_yield_mpa, working, *numbers)


@clause(IRICEN, "6.10 2", "Guide in one piece with its plate")
def monolithic(*, guide_joint: str) -> Outcome:
    return holds(guide_joint == "monolithic", "The guide is {}", guide_joint)


@clause(IRICEN, "6.10 2", "Plate as thick as its guide", "mm")
def plate_for_guide(*, upper_plate_thickness_mm: float, guide_width_mm: float) -> Outcome:
    return at_least(upper_plate_thickness_mm, guide_width_mm)


@clause(IRICEN, "6.10 3(a)", "Plate left above the recess", "mm")
def recess_floor(
    *, recess_floor_mm: float, upper_plate_thickness_mm: float, recess_width_mm: float
) -> Outcome:
    least, working = (
        max(0.3 * upper_plate_thickness_mm, 0.3 * recess_width_mm, 12),
        "max(0.3 × {}, 0.3 × {}, 12)",
    )
    return at_least(recess_floor_mm, least, working, upper_plate_thickness_mm, recess_width_mm)


@clause(IRICEN, "6.10 3(b)", "Clearance above the central guide", "mm")
def recess_clearance(*, recess_clearance_mm: float, recess_length_mm: float) -> Outcome:
    return at_least(
        recess_clearance_mm, max(0.002 * recess_length_mm, 2), "max(0.002 × {}, 2)", recess_length_mm
    )
