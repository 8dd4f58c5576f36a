"""The pad and the PTFE of a pot bearing, and the actions on it: 6.8, as example 6.12 works it."""

import math

from analytics.codes.check import IRICEN
from analytics.codes.clause import (
    Outcome,
    OutsideScope,
    at_least,
    at_most,
    clause,
    fill,
    given,
    in_scope,
    value,
)
from analytics.codes.geometry import Shape, interpolate

# On design rotations and movements.
_MOVEMENT_FACTOR = 1.3
# Half the movement, and 10% more.
_ECCENTRIC_SHARE = 0.55
# Table 6.4.
_SLENDERNESS, _K1, _K2 = (7.5, 10, 12.5, 15), (1.1, 1.5, 1.8, 2.2), (13.2, 30.5, 58.8, 101.0)


@clause(IRICEN, "6.8", "Lowest temperature", "°C")
def lowest_temperature(*, coldest_c: float) -> Outcome:
    return in_scope(at_least(coldest_c, -10))


@clause(IRICEN, "6.8", "Highest temperature", "°C")
def highest_temperature(*, hottest_c: float) -> Outcome:
    return in_scope(at_most(hottest_c, 50))


@clause(IRICEN, "6.8", "Size of the pot", "mm")
def largest_pot(*, pot_diameter_mm: float) -> Outcome:
    return in_scope(at_most(pot_diameter_mm, 1500))


@clause(IRICEN, "6.8", "No tension", "kN")
def no_tension(*, lightest_kn: float) -> Outcome:
    return in_scope(at_least(lightest_kn, 0))


@clause(IRICEN, "6.8", "Rotation", "rad")
def largest_rotation(*, service_rotation_rad: float) -> Outcome:
    return in_scope(at_most(service_rotation_rad, 0.025))


@clause(IRICEN, "6.9", "Load that needs no finite element analysis", "kN")
def simplified_design(*, sls_max_kn: float) -> Outcome:
    if sls_max_kn >= 7500:
        raise OutsideScope(
            fill("At {} kN, 7500 or more, 6.9 asks for a finite element analysis.", sls_max_kn)
        )
    return in_scope(at_most(sls_max_kn, 7500))


@clause(IRICEN, "6.8 3(b)", "Friction μ of the PTFE")
def friction(*, sls_max_kn: float, flat_sheet: Shape) -> Outcome:
    pressure = 1000 * sls_max_kn / flat_sheet.area
    if pressure < 5 - 1e-9:
        raise OutsideScope(fill("Table 6.6 starts at 5 MPa, and the pressure is {} MPa.", pressure))
    greased = interpolate(pressure, (5, 10, 20, 30), (0.08, 0.06, 0.04, 0.03))
    return value(2 * greased, "Table 6.6 at {} MPa, doubled as for no lubricant: 2 × {}", pressure, greased)


@clause(IRICEN, "6.8 1", "Design horizontal force", "kN")
def horizontal_force(
    *,
    sls_max_kn: float,
    fixity: str,
    horizontal_kn: float | None = None,
    sls_horizontal_kn: float | None = None,
    sheet_friction: float | None = None,
) -> Outcome:
    resultant = sls_horizontal_kn if horizontal_kn is None else max(horizontal_kn, sls_horizontal_kn or 0)
    applied = given(resultant, "sls_horizontal_kn")
    share = 0.1 if fixity == "fixed" else max(0.1, given(sheet_friction, "sheet_friction"))
    working = "H = max({}, {} × {}); limit 0.25 × {}"
    force = max(applied, share * sls_max_kn)
    return at_most(force, 0.25 * sls_max_kn, working, applied, share, sls_max_kn, sls_max_kn)


@clause(IRICEN, "6.8 1(a)", "Moment from the pad's stiffness", "kN·m")
def pad_moment(
    *, pot_diameter_mm: float, pot_pad_mm: float, slow_rotation_rad: float, reversible_rotation_rad: float
) -> Outcome:
    """A thicker pad than Table 6.4 lists is softer, so its first row is safe."""
    ratio = pot_diameter_mm / pot_pad_mm
    if ratio > 15 + 1e-9:
        raise OutsideScope(fill("Table 6.4 stops at a diameter of 15 thicknesses, and this is {}.", ratio))
    k1, k2 = interpolate(ratio, _SLENDERNESS, _K1), interpolate(ratio, _SLENDERNESS, _K2)
    moment = pot_diameter_mm**3 * _MOVEMENT_FACTOR * (k1 * slow_rotation_rad + k2 * reversible_rotation_rad)
    working = "d³ × 1.3 (k1 θ_p + k2 θ_v) = {}³ × 1.3 × ({} × {} + {} × {}) / 10⁶"
    return value(moment / 1e6, working, pot_diameter_mm, k1, slow_rotation_rad, k2, reversible_rotation_rad)


@clause(IRICEN, "6.8 1(c)", "Total induced moment", "kN·m")
def induced_moment(*, pad_knm: float, piston_arm_mm: float, force_kn: float) -> Outcome:
    working = "M_e + 0.2 C H = {} + 0.2 × {} × {} / 1000"
    return value(pad_knm + 0.2 * piston_arm_mm * force_kn / 1000, working, pad_knm, piston_arm_mm, force_kn)


@clause(IRICEN, "6.12", "Eccentricity of the load", "mm")
def eccentricity(
    *,
    eccentricity_mm: float | None = None,
    resultant_offset_mm: float | None = None,
    found_offset_mm: float = 0.0,
    found_transverse_mm: float = 0.0,
) -> Outcome:
    if eccentricity_mm is None:
        offset = given(resultant_offset_mm, "resultant_offset_mm")
        return value(_ECCENTRIC_SHARE * offset, "Half the movement and 10% more: 0.55 × {}", offset)
    found = math.hypot(found_offset_mm, found_transverse_mm)
    if _ECCENTRIC_SHARE * found > eccentricity_mm:
        return value(_ECCENTRIC_SHARE * found, "Half the measured offset and 10% more: 0.55 × {}", found)
    return value(eccentricity_mm, "As given, e")


@clause(IRICEN, "6.12", "Moment for the edge stresses", "kN·m")
def moment(*, sls_max_kn: float, e_mm: float, fixity: str, induced_knm: float | None = None) -> Outcome:
    """The example takes P e alone, which would leave a fixed pot with no moment at all."""
    eccentric = sls_max_kn * e_mm / 1000
    if fixity != "fixed" and induced_knm is None:
        return value(eccentric, "P e = {} × {} / 1000", sls_max_kn, e_mm)
    induced = given(induced_knm, "induced_knm")
    return value(
        max(eccentric, induced), "max(P e, M_T) = max({} × {} / 1000, {})", sls_max_kn, e_mm, induced
    )


def average_stress(load_kn: float, area: Shape, limit: float) -> Outcome:
    return at_most(1000 * load_kn / area.area, limit, "P / A = {} / {}", 1000 * load_kn, area.area)


def edge_stress(load_kn: float, moment_knm: float, area: Shape, limit: float) -> Outcome:
    """About the weaker axis, since the load may be off centre in any direction."""
    load, bending, modulus = 1000 * load_kn, 1e6 * moment_knm, min(area.modulus, area.turned.modulus)
    working = "P / A + M / Z = {} / {} + {} / {}"
    return at_most(load / area.area + bending / modulus, limit, working, load, area.area, bending, modulus)


@clause(IRICEN, "6.8 2(c)", "Average stress in the pad", "MPa")
def pad_stress(*, sls_max_kn: float, disc: Shape) -> Outcome:
    return average_stress(sls_max_kn, disc, 35)


@clause(IRICEN, "6.8 2(c)", "Least stress in the pad", "MPa")
def pad_least_stress(*, lightest_kn: float, disc: Shape) -> Outcome:
    load = 1000 * lightest_kn
    return at_least(load / disc.area, 5, "P_min / A = {} / {}", load, disc.area)


@clause(IRICEN, "6.8 2(c)", "Extreme fibre stress in the pad", "MPa")
def pad_edge_stress(*, sls_max_kn: float, moment_knm: float, disc: Shape) -> Outcome:
    return edge_stress(sls_max_kn, moment_knm, disc, 40)


@clause(IRICEN, "6.8 2(d)", "Diameter of the pad", "mm")
def pad_diameter(*, pot_diameter_mm: float) -> Outcome:
    return at_least(pot_diameter_mm, 180)


@clause(IRICEN, "6.8 2(d)", "Thickness of the pad", "mm")
def pad_thickness(*, pot_pad_mm: float, pot_diameter_mm: float) -> Outcome:
    return at_least(pot_pad_mm, max(pot_diameter_mm / 15, 16), "max({} / 15, 16)", pot_diameter_mm)


@clause(IRICEN, "6.12", "Deflection at the pad's perimeter", "mm")
def perimeter_deflection(
    *, pot_diameter_mm: float, pot_pad_mm: float, service_rotation_rad: float
) -> Outcome:
    deflection = pot_diameter_mm / 2 * math.tan(service_rotation_rad)
    working = "d / 2 × tan θ = {} / 2 × tan {}; limit 0.15 × {}"
    return at_most(deflection, 0.15 * pot_pad_mm, working, pot_diameter_mm, service_rotation_rad, pot_pad_mm)


@clause(IRICEN, "6.8 2(b)", "Factored deflection, against the pad below the seal", "mm")
def factored_deflection(
    *, pot_diameter_mm: float, pot_pad_mm: float, seal_depth_mm: float, service_rotation_rad: float
) -> Outcome:
    deflection = pot_diameter_mm / 2 * math.tan(_MOVEMENT_FACTOR * service_rotation_rad)
    numbers = pot_diameter_mm, service_rotation_rad, pot_pad_mm, seal_depth_mm
    working = "{} / 2 × tan(1.3 × {}); limit 0.15 × ({} − {})"
    return at_most(deflection, 0.15 * (pot_pad_mm - seal_depth_mm), working, *numbers)


@clause(IRICEN, "6.8 3(c)", "Average pressure on the PTFE", "MPa")
def sheet_stress(*, sls_max_kn: float, flat_sheet: Shape) -> Outcome:
    return average_stress(sls_max_kn, flat_sheet, 40)


@clause(IRICEN, "6.8 3(c)", "Extreme fibre pressure on the PTFE", "MPa")
def sheet_edge_stress(*, sls_max_kn: float, moment_knm: float, flat_sheet: Shape) -> Outcome:
    return edge_stress(sls_max_kn, moment_knm, flat_sheet, 45)


def _table_6_5(sheet: Shape) -> tuple[float, float]:
    for largest, thickness, protrusion in ((600, 4.5, 2.0), (1200, 5.0, 2.5), (1500, 6.0, 3.0)):
        if sheet.diagonal <= largest + 1e-6:
            return thickness, protrusion
    raise OutsideScope("Table 6.5 stops at a sheet of 1500 mm.")


@clause(IRICEN, "6.8 3(a)", "Thickness of the PTFE", "mm")
def sheet_thickness(*, sheet_thickness_mm: float, flat_sheet: Shape) -> Outcome:
    return at_least(sheet_thickness_mm, _table_6_5(flat_sheet)[0], "Table 6.5 at {} mm", flat_sheet.diagonal)


@clause(IRICEN, "6.8 3(a)", "Protrusion of the PTFE", "mm")
def protrusion(*, protrusion_mm: float, flat_sheet: Shape) -> Outcome:
    return at_most(protrusion_mm, _table_6_5(flat_sheet)[1], "Table 6.5 at {} mm", flat_sheet.diagonal)


@clause(IRICEN, "6.9 8(c)", "Factored travel", "mm")
def travel(*, offset_mm: float, capacity_mm: float) -> Outcome:
    return at_most(_MOVEMENT_FACTOR * offset_mm, capacity_mm, "1.3 × {}", offset_mm)
