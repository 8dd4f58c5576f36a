"""The horizontal force that a spherical surface holds. IRC 5.4 and Section 14.6.3.2 share the formula."""

import math

from analytics.codes.clause import Outcome, OutsideScope, at_most, fill


def angles(diameter_mm: float, radius_mm: float, force_kn: float, permanent_kn: float) -> tuple[float, float]:
    """Half the included angle, and the slant of the load from the vertical."""
    return math.asin(diameter_mm / (2 * radius_mm)), math.atan(force_kn / permanent_kn)


def lateral_resistance(
    diameter_mm: float,
    radius_mm: float,
    force_kn: float,
    permanent_kn: float,
    rotation_rad: float,
    stress_mpa: float,
) -> Outcome:
    half, slant = angles(diameter_mm, radius_mm, force_kn, permanent_kn)
    left = half - slant - rotation_rad
    if left <= 0:
        reason = (
            "θ − β − α = {} − {} − {} is not above 0: a restraining ring or external guides are required."
        )
        raise OutsideScope(fill(reason, half, slant, rotation_rad))
    limit = math.pi * radius_mm**2 * stress_mpa * math.sin(left) ** 2 * math.sin(slant) / 1000
    working = "π r² σ sin²(θ − β − α) sin β = π × {}² × {} × sin²({} − {} − {}) × sin {} / 1000"
    return at_most(force_kn, limit, working, radius_mm, stress_mpa, half, slant, rotation_rad, slant)
