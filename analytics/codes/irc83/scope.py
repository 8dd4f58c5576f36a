"""Clause 1, and the allowances of 5.2 and 5.3."""

import math

from analytics.codes.check import IRC
from analytics.codes.clause import Outcome, at_least, at_most, between, clause, in_scope
from analytics.codes.geometry import Shape


@clause(IRC, "1", "Lowest temperature", "°C")
def lowest_temperature(*, coldest_c: float) -> Outcome:
    return in_scope(at_least(coldest_c, -15))


@clause(IRC, "1", "Highest temperature", "°C")
def highest_temperature(*, hottest_c: float) -> Outcome:
    return in_scope(at_most(hottest_c, 50))


@clause(IRC, "1", "No tension", "kN")
def no_tension(*, sls_min_kn: float, uls_min_kn: float) -> Outcome:
    return in_scope(at_least(min(sls_min_kn, uls_min_kn), 0, "min({}, {})", sls_min_kn, uls_min_kn))


@clause(IRC, "1", "Included angle", "°")
def included_angle(*, type: str, curved_sheet_mm: float, radius_mm: float) -> Outcome:
    angle = 2 * math.degrees(math.asin(curved_sheet_mm / (2 * radius_mm)))
    limit = 60 if type == "spherical" else 75
    return in_scope(at_most(angle, limit, "2θ = 2 asin({} / (2 × {}))", curved_sheet_mm, radius_mm))


@clause(IRC, "1", "Radius of curvature", "mm")
def least_radius(*, radius_mm: float, curved_sheet_mm: float) -> Outcome:
    return in_scope(at_least(radius_mm, curved_sheet_mm, "r against L"))


@clause(IRC, "1", "Size of the sheet", "mm")
def sheet_size(*, sheet: Shape) -> Outcome:
    return in_scope(between(sheet.diagonal, 75, 1500, "Circumscribing circle"))


@clause(IRC, "5.2", "Rotation with its allowance", "rad")
def rotation_capability(
    *, ultimate_rotation_rad: float, radius_mm: float, rotation_capacity_rad: float
) -> Outcome:
    needed = ultimate_rotation_rad + max(0.005, 10 / radius_mm)
    working = "α + max(0.005, 10/r) = {} + max(0.005, 10 / {})"
    return at_most(needed, rotation_capacity_rad, working, ultimate_rotation_rad, radius_mm)


def _travel(sls_mm: float, uls_mm: float, least_mm: float, capacity_mm: float) -> Outcome:
    offset = max(sls_mm, uls_mm)
    return at_most(max(offset + 20, least_mm), capacity_mm, "max({} + 20, {})", offset, least_mm)


@clause(IRC, "5.3", "Travel along with its allowance", "mm")
def travel_along(*, offset_mm: float, uls_offset_mm: float, capacity_mm: float) -> Outcome:
    return _travel(offset_mm, uls_offset_mm, 50, capacity_mm)


@clause(IRC, "5.3", "Travel across with its allowance", "mm")
def travel_across(
    *, transverse_offset_mm: float, uls_transverse_offset_mm: float, transverse_capacity_mm: float
) -> Outcome:
    return _travel(transverse_offset_mm, uls_transverse_offset_mm, 25, transverse_capacity_mm)
