"""Strengths and friction of the sliding materials: 4.3, 4.4 and 5.4.3."""

import math

from analytics.codes.check import IRC
from analytics.codes.clause import Outcome, OutsideScope, at_least, between, clause, given, value
from analytics.codes.geometry import Shape

STEEL_MODULUS_MPA = 210_000
WELD_CORRELATION = 0.9
SLIDING_FACTOR = 1.4

_MAIN_STRENGTH_MPA = {"ptfe": 90, "uhmwpe": 180}
_CREEP_STARTS_C = {"ptfe": 30, "uhmwpe": 35}
GUIDE_STRENGTH_MPA = {
    "ptfe": {"variable": 90, "thermal": 30, "permanent": 10},
    "uhmwpe": {"variable": 180, "thermal": 60, "permanent": 60},
    "cm1": {"variable": 200, "thermal": 200, "permanent": 200},
    "cm2": {"variable": 120, "thermal": 120, "permanent": 120},
}
# μ = a / (b + σ), its floor, and the share of it that is left in a mild climate.
_FRICTION = {"ptfe": (1.2, 10, 0.025, 0.70), "uhmwpe": (1.6, 15, 0.020, 0.75)}


def concrete_modulus(fck_mpa: float) -> float:
    return 5000 * math.sqrt(fck_mpa)


def creep_factor(material: str, hottest_c: float) -> float:
    """The composites have none."""
    factor = 1 - 0.02 * max(0.0, hottest_c - _CREEP_STARTS_C.get(material, math.inf))
    if factor <= 0:
        raise OutsideScope("At this temperature 4.3 leaves the sliding material no strength.")
    return factor


@clause(IRC, "4.3", "Temperature factor k")
def temperature_factor(*, sliding_material: str, hottest_c: float) -> Outcome:
    working = "1 − 0.02 × max(0, {} − {})"
    return value(
        creep_factor(sliding_material, hottest_c), working, hottest_c, _CREEP_STARTS_C[sliding_material]
    )


@clause(IRC, "4.3", "Design strength of the sheet", "MPa")
def sheet_strength(*, sliding_material: str, k: float) -> Outcome:
    strength = _MAIN_STRENGTH_MPA[sliding_material]
    return value(strength * k / SLIDING_FACTOR, "f_k k / γ_m = {} × {} / 1.4", strength, k)


@clause(IRC, "4.4", "Thickness of the stainless sheet", "mm")
def stainless_thickness(*, stainless_thickness_mm: float, stainless_fixing: str) -> Outcome:
    if stainless_fixing == "bonded":
        return between(stainless_thickness_mm, 1.5, 1.5, "A bonded sheet is 1.5 mm")
    return at_least(
        stainless_thickness_mm,
        2.5 if stainless_fixing == "screwed" else 1.5,
        "{}",
        stainless_fixing.capitalize(),
    )


@clause(IRC, "5.4.3.1", "Friction μ")
def friction(
    *, load_kn: float, sheet: Shape, sliding_material: str, coldest_c: float, mating: str
) -> Outcome:
    if load_kn < 0:
        raise OutsideScope("The bearing is in tension.")
    top, base, floor, mild = _FRICTION[sliding_material]
    pressure = 1000 * load_kn / sheet.area
    coefficient = min(max(top / (base + pressure), floor), 0.08)
    working = "{} / ({} + {}), held between {} and 0.08"
    if coldest_c >= -5:
        coefficient, working = coefficient * mild, f"{working}, × {mild} as it is never under −5 °C"
    if mating == "aluminium":
        coefficient, working = coefficient * 1.5, f"{working}, × 1.5 on aluminium"
    return value(coefficient, working, top, base, pressure, floor)


def flat_mating_surface() -> str:
    """Table 2 allows nothing else."""
    return "stainless_steel"


def secondary_friction(*, restrained_by: str, guide_material: str | None = None) -> float:
    """Table 4."""
    if restrained_by == "ring":
        return 0.2
    return 0.1 if permitted_strip(given(guide_material, "guide_material")) in _FRICTION else 0.2


def permitted_strip(material: str) -> str:
    if material not in GUIDE_STRENGTH_MPA:
        raise OutsideScope("Table 2 does not allow steel to slide on steel in a guide.")
    return material
