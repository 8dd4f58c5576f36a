"""The design temperature range and the movement that follows from it: A.4.2.1."""

from analytics.codes.check import EN
from analytics.codes.clause import Outcome, at_most, clause, value
from analytics.codes.demands import extreme_offset

# Table A.4.
_UNCERTAINTY_C = {1: 0, 2: 15, 3: 30}


@clause(EN, "A.4.2.1(3)", "Uncertainty of the setting temperature ±", "°C")
def setting_uncertainty(*, installation_case: int, reference_temp_c: float) -> Outcome:
    spread = _UNCERTAINTY_C[installation_case]
    working = "T_0 lies from {} to {} °C in case {} of Table A.4; ΔT_0"
    return value(spread, working, reference_temp_c - spread, reference_temp_c + spread, installation_case)


@clause(EN, "A.4.2.1(4)", "Design temperature range ±", "°C")
def design_range(
    *, min_temp_c: float, max_temp_c: float, temperature_margin_k: float, installation_case: int
) -> Outcome:
    half, spread = (max_temp_c - min_temp_c) / 2, _UNCERTAINTY_C[installation_case]
    working = "ΔT_K = ({} − ({})) / 2; ΔT_d = ΔT_K + ΔT_γ + ΔT_0 = {} + {} + {}"
    return value(
        half + temperature_margin_k + spread,
        working,
        max_temp_c,
        min_temp_c,
        half,
        temperature_margin_k,
        spread,
    )


@clause(EN, "A.4.2.1(5)", "Partial factor for temperature")
def partial_factor(*, design_range_c: float, min_temp_c: float, max_temp_c: float) -> Outcome:
    half = (max_temp_c - min_temp_c) / 2
    return value(design_range_c / half, "γ_T = ΔT_d / ΔT_K = {} / {}", design_range_c, half)


@clause(EN, "A.4.2.1(4)", "Design thermal movement ±", "mm")
def design_movement(*, expansion_per_c: float, expansion_length_m: float, design_range_c: float) -> Outcome:
    length = 1000 * expansion_length_m
    return value(
        expansion_per_c * length * design_range_c,
        "α L ΔT_d = {} × {} × {}",
        expansion_per_c,
        length,
        design_range_c,
    )


@clause(EN, "A.4.2.1(4)", "Travel for the design movement", "mm")
def travel(
    *,
    thermal_mm: float,
    irreversible_mm: float,
    capacity_mm: float,
    preset_mm: float = 0.0,
    found_offset_mm: float = 0.0,
) -> Outcome:
    needed = extreme_offset(
        moves=True,
        irreversible_mm=irreversible_mm,
        reversible_mm=thermal_mm,
        preset_mm=preset_mm,
        found_mm=found_offset_mm,
    )
    working = "Preset {}, irreversible {}, thermal ±{}" + (", measured {}" if found_offset_mm else "")
    return at_most(needed, capacity_mm, working, preset_mm, irreversible_mm, thermal_mm, found_offset_mm)
