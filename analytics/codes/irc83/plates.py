"""Backing plates (5.6) and the concrete behind them (Annex F)."""

import math

from analytics.codes.check import IRC
from analytics.codes.clause import Outcome, OutsideScope, at_least, at_most, clause, fill, given, value
from analytics.codes.geometry import Shape, circle
from analytics.codes.irc83.materials import concrete_modulus
from analytics.codes.irc83.surfaces import area_coefficient

_REFERENCE_MM = 300
# By whether the concrete is under M35, and whether the steel is under 340 MPa.
_WEAKER = {(False, False): 1.0, (True, False): 0.9, (False, True): 0.67, (True, True): 0.6}


def gap(*, protrusion_mm: float, found_gap_mm: float = math.inf) -> float:
    return min(protrusion_mm, found_gap_mm)


@clause(IRC, "5.6.1", "Equivalent thickness of the concave plate", "mm")
def equivalent_thickness(*, concave_min_thickness_mm: float, lower_plate_thickness_mm: float) -> Outcome:
    least, most = concave_min_thickness_mm, lower_plate_thickness_mm
    return value(least + 0.6 * (most - least), "{} + 0.6 × ({} − {})", least, most, least)


@clause(IRC, "5.6", "Deformation of the backing plate", "mm")
def deformation(
    *,
    seat: str,
    plate: Shape,
    plate_thickness_mm: float,
    sheet: Shape,
    gap_mm: float,
    sls_max_kn: float,
    sls_permanent_kn: float,
    yield_mpa: float,
    fck_mpa: float | None = None,
) -> Outcome:
    if seat != "concrete":
        raise OutsideScope("The formula is for a plate on structural concrete.")
    if not sheet.is_round:
        raise OutsideScope("The formula is for a circular sheet.")
    fck, span = given(fck_mpa, "fck_mpa"), sheet.length
    if fck < 30 or yield_mpa < 250:
        raise OutsideScope("5.6.1 goes no lower than M30 concrete and steel of 250 MPa.")
    diameter = plate.length if plate.is_round else 1.13 * plate.narrowest
    if diameter < _REFERENCE_MM:
        raise OutsideScope(fill("5.6.1 gives no k_c for d_b = {} mm, under 300 mm.", diameter))
    k_c = 1.1 + (1.7 - 0.85 * diameter / span) * max(0.0, 2 - diameter / _REFERENCE_MM)
    if k_c <= 0:
        raise OutsideScope(fill("k_c comes to {} for so small a sheet, which has no meaning.", k_c))
    modulus = concrete_modulus(fck)
    alpha_c = 1000 * (sls_max_kn + 3 * sls_permanent_kn) / modulus
    k_b = 0.30 + 0.55 * diameter / span
    alpha_b = (span / (span + 2 * plate_thickness_mm)) ** 2 * (3 * _REFERENCE_MM / diameter) ** 0.4
    factor = _WEAKER[fck < 35, yield_mpa < 340]
    limit = factor * gap_mm * (0.45 - 2 * math.sqrt(gap_mm / span))
    working = (
        "d_b = {}; E_c = {}, E_ce = E_c / 3; "
        "Δw = 0.55 / L × k_c α_c k_b α_b = 0.55 / {} × {} × {} × {} × {}; "
        "limit {} × {} × (0.45 − 2 √({} / {}))"
    )
    numbers = diameter, modulus, span, k_c, alpha_c, k_b, alpha_b, factor, gap_mm, gap_mm, span
    return at_most(0.55 / span * k_c * alpha_c * k_b * alpha_b, limit, working, *numbers)


@clause(IRC, "5.6.2", "Thickness of the backing plate", "mm")
def thickness(*, plate: Shape, plate_thickness_mm: float) -> Outcome:
    diagonal = math.hypot(plate.length, plate.width)
    return at_least(
        plate_thickness_mm, max(0.04 * diagonal, 12), "max(0.04 √({}² + {}²), 12)", plate.length, plate.width
    )


@clause(IRC, "5.6.2", "Least thickness of the concave plate", "mm")
def least_thickness(*, concave_min_thickness_mm: float) -> Outcome:
    return at_least(concave_min_thickness_mm, 12)


def loaded_area(*, loaded_diameter_mm: float, plate: Shape) -> Shape:
    """No plate loads more than itself."""
    return circle(diameter_mm=min(loaded_diameter_mm, plate.narrowest))


@clause(IRC, "F", "Resistance of the concrete", "kN")
def concrete_resistance(
    *, loaded_area: Shape, seat_length_mm: float, seat_width_mm: float, seat_depth_mm: float, fck_mpa: float
) -> Outcome:
    loaded = loaded_area.length
    spread = min(seat_length_mm, seat_width_mm, 3 * loaded, loaded + seat_depth_mm)
    # A seat narrower than the loaded area carries the load on itself alone.
    area = circle(diameter_mm=min(loaded, spread)).area
    gain = max(1.0, spread / loaded)
    working = "Spreads from {} to {} mm; F_Rdu = A_c0 f_cd √(A_c1/A_c0) = {} × (0.8 × {} / 1.5) × {} / 1000"
    return value(area * 0.8 * fck_mpa / 1.5 * gain / 1000, working, loaded, spread, area, fck_mpa, gain)


@clause(IRC, "F", "Load on the concrete", "kN")
def concrete(*, uls_max_kn: float, loaded_area: Shape, seat_resistance_kn: float, e_mm: float) -> Outcome:
    """Annex F takes a uniform pressure, so the eccentricity reduces the area as in 5.4.2."""
    reduction = max(0.0, area_coefficient(loaded_area, e_mm))
    working = "λ = 1 − 0.75π × {} / {}; F_Rdu λ = {} × {}"
    return at_most(
        uls_max_kn,
        seat_resistance_kn * reduction,
        working,
        abs(e_mm),
        loaded_area.length,
        seat_resistance_kn,
        reduction,
    )


@clause(IRC, "F", "Concrete beyond the loaded area", "mm")
def projection(*, loaded_area: Shape, seat_length_mm: float, seat_width_mm: float) -> Outcome:
    side = min(seat_length_mm, seat_width_mm)
    return at_least((side - loaded_area.length) / 2, 150, "({} − {}) / 2", side, loaded_area.length)


@clause(IRC, "5.8", "Contact pressure at ULS", "MPa")
def contact_pressure(*, uls_max_kn: float, loaded_area: Shape, uls_pressure_mpa: float) -> Outcome:
    load = 1000 * uls_max_kn
    return at_most(load / loaded_area.area, uls_pressure_mpa, "N / A = {} / {}", load, loaded_area.area)


@clause(IRC, "5.8", "Contact pressure at SLS", "MPa")
def service_pressure(*, sls_max_kn: float, loaded_area: Shape, sls_pressure_mpa: float) -> Outcome:
    return contact_pressure.formula(
        uls_max_kn=sls_max_kn, loaded_area=loaded_area, uls_pressure_mpa=sls_pressure_mpa
    )
