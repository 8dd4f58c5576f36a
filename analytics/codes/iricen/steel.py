"""Sliding, rocker and roller bearings: chapters 2 and 3, and the plain PTFE of 6.4 and 6.5."""

from analytics.codes.check import IRICEN
from analytics.codes.clause import (
    MissingInput,
    Outcome,
    OutsideScope,
    at_least,
    at_most,
    between,
    clause,
    fill,
    given,
    holds,
    limited,
    value,
)
from analytics.codes.geometry import Shape
from analytics.codes.iricen.pots import average_stress, edge_stress
from analytics.codes.units import TONNE_KN

_KILOGRAM_KN = TONNE_KN / 1000
# 36 and 31.6 kg/cm².
_BED_MPA = {"stone_masonry": 3.6, "plain_concrete": 3.16}
_FRICTION = {"steel": 0.25, "bronze": 0.15}
_STATIONS = 200


def _bed_limit(stated: float | None, seat: str | None, fck: float | None, share: float) -> Outcome:
    if stated is not None:
        return value(stated, "As given, σ_b")
    material = given(seat, "lower_seat")
    if material in _BED_MPA:
        return value(_BED_MPA[material], "For {}, σ_b", material.replace("_", " "))
    if material != "concrete":
        raise MissingInput("lower_sls_pressure_mpa")
    strength = given(fck, "lower_fck_mpa")
    return value(share * strength, "{} f_ck = {} × {}", share, share, strength)


@clause(IRICEN, "3.2(c)", "Allowable pressure on the bed block", "MPa")
def bed_allowable(
    *,
    lower_sls_pressure_mpa: float | None = None,
    lower_seat: str | None = None,
    lower_fck_mpa: float | None = None,
) -> Outcome:
    return _bed_limit(lower_sls_pressure_mpa, lower_seat, lower_fck_mpa, 0.2)


@clause(IRICEN, "5.12", "Allowable pressure on the bed block", "MPa")
def bed_allowable_for_a_pad(
    *,
    lower_sls_pressure_mpa: float | None = None,
    lower_seat: str | None = None,
    lower_fck_mpa: float | None = None,
) -> Outcome:
    return _bed_limit(lower_sls_pressure_mpa, lower_seat, lower_fck_mpa, 0.25)


@clause(IRICEN, "3.2(c)", "Average pressure on the bed block", "MPa")
def bed_pressure(*, sls_max_kn: float, lower_plate: Shape, bed_allowable_mpa: float) -> Outcome:
    return average_stress(sls_max_kn, lower_plate, bed_allowable_mpa)


@clause(IRICEN, "3.2(c)", "Local pressure on the bed block", "MPa")
def bed_edge_pressure(
    *,
    sls_max_kn: float,
    lower_plate: Shape,
    shift_mm: float,
    sls_longitudinal_kn: float,
    force_lever_mm: float,
    lower_fck_mpa: float | None = None,
    edge_pressure_mpa: float | None = None,
) -> Outcome:
    limit = edge_pressure_mpa or 0.3 * given(lower_fck_mpa, "lower_fck_mpa")
    load, force = 1000 * sls_max_kn, 1000 * sls_longitudinal_kn
    stress = load / lower_plate.area + (load * shift_mm + force * force_lever_mm) / lower_plate.modulus
    working = "P / A + (P e + H h) / Z = {} / {} + ({} × {} + {} × {}) / {}"
    numbers = load, lower_plate.area, load, shift_mm, force, force_lever_mm, lower_plate.modulus
    return at_most(stress, limit, working, *numbers)


def load_shift(*, offset_mm: float) -> float:
    """Rollers travel half as far as the deck."""
    return offset_mm / 2


def contacts(*, type: str, rollers: int | None = None) -> int:
    return given(rollers, "rollers") if type == "roller" else 1


@clause(IRICEN, "3.2(a)", "Load on the line contact", "kN")
def line_contact(
    *,
    sls_max_kn: float,
    contacts: int,
    convex_diameter_mm: float,
    contact_length_mm: float,
    concave_diameter_mm: float | None = None,
) -> Outcome:
    factor, (diameter, how) = (
        0.8 if contacts <= 2 else 0.5,
        _relative(convex_diameter_mm, concave_diameter_mm),
    )
    limit = factor * diameter * contact_length_mm * contacts * _KILOGRAM_KN
    working = "{} × {} kg/mm × {} mm × {} / 100"
    return at_most(sls_max_kn, limit, working, factor, how, contact_length_mm, contacts)


@clause(IRICEN, "3.2(b)", "Load on the point contact", "kN")
def point_contact(
    *, sls_max_kn: float, convex_diameter_mm: float, concave_diameter_mm: float | None = None
) -> Outcome:
    diameter, how = _relative(convex_diameter_mm, concave_diameter_mm)
    return at_most(sls_max_kn, diameter**2 / 127 * _KILOGRAM_KN, "({})² / 127 kg / 100", how)


def _relative(convex: float, concave: float | None) -> tuple[float, str]:
    if concave is None:
        return convex, fill("{}", convex)
    return 1 / (1 / convex - 1 / concave), fill("1 / (1/{} − 1/{})", convex, concave)


@clause(IRICEN, "3.1.4", "Diameter of a roller", "mm")
def roller_diameter(*, convex_diameter_mm: float) -> Outcome:
    return at_least(convex_diameter_mm, 102)


@clause(IRICEN, "3.1.4", "Oil bath on a long span")
def oil_bath(*, span_m: float, oil_bath: bool | None = None) -> Outcome:
    if span_m < 76.2 - 1e-9:
        return holds(True, "A span of {} m, under 76.2 m, needs none", span_m)
    return holds(given(oil_bath, "oil_bath"), "A span of {} m should have one", span_m).as_guideline()


def nest_length(*, contacts: int, roller_spacing_mm: float | None = None) -> float:
    return (contacts - 1) * given(roller_spacing_mm, "roller_spacing_mm") if contacts > 1 else 0.0


@clause(IRICEN, "3.2(c)", "Base plate for the rollers' travel", "mm")
def plate_length(*, nest_mm: float, shift_mm: float, lower_plate: Shape) -> Outcome:
    return at_most(
        nest_mm + 2 * shift_mm, lower_plate.length, "Nest + 2 × its travel = {} + 2 × {}", nest_mm, shift_mm
    )


@clause(IRICEN, "3.2(d)", "Bending in the base plate", "MPa")
def plate_bending(
    *,
    sls_max_kn: float,
    contacts: int,
    nest_mm: float,
    shift_mm: float,
    lower_plate: Shape,
    lower_plate_thickness_mm: float,
    allowable_bending_mpa: float,
) -> Outcome:
    """Equal line loads on a bed whose pressure varies in a straight line, centred and at full travel."""
    length = lower_plate.length
    if lower_plate.is_round or shift_mm > length / 6 or nest_mm + 2 * shift_mm > length:
        raise OutsideScope(
            "The rollers must stay on a rectangular plate, with their load in its middle third."
        )
    moment = (
        1000 * sls_max_kn * max(_unit_moment(length, contacts, nest_mm, shift) for shift in (0, shift_mm))
    )
    stress = 6 * moment / (lower_plate.width * lower_plate_thickness_mm**2)
    working = "6 M / (b t²) = 6 × {} / ({} × {}²)"
    return at_most(
        stress, allowable_bending_mpa, working, moment, lower_plate.width, lower_plate_thickness_mm
    )


def _unit_moment(length: float, count: int, nest: float, shift: float) -> float:
    lines = [(length - nest) / 2 + shift + nest * place / max(count - 1, 1) for place in range(count)]

    def at(x: float) -> float:
        from_the_bed = (x**2 / 2 + 12 * shift / length**2 * (x**3 / 6 - length * x**2 / 4)) / length
        return from_the_bed - sum(max(0.0, x - line) for line in lines) / count

    return max(abs(at(x)) for x in (*lines, *(length * step / _STATIONS for step in range(_STATIONS))))


@clause(IRICEN, "3.2(d)", "Thickness of the base plate", "mm")
def plate_thickness(*, lower_plate_thickness_mm: float) -> Outcome:
    return at_least(lower_plate_thickness_mm, 20).as_guideline()


@clause(IRICEN, "3.2(e)", "Bending in the saddle plate", "MPa")
def saddle_bending(
    *, sls_max_kn: float, upper_plate: Shape, upper_plate_thickness_mm: float, allowable_bending_mpa: float
) -> Outcome:
    load, length, width = 1000 * sls_max_kn, upper_plate.length, upper_plate.width
    stress = 6 * load * length / 8 / (width * upper_plate_thickness_mm**2)
    working = "6 (P L / 8) / (b t²) = 6 × {} × {} / 8 / ({} × {}²)"
    return at_most(stress, allowable_bending_mpa, working, load, length, width, upper_plate_thickness_mm)


def anchor_force(
    *, sls_horizontal_kn: float, type: str, fixity: str, friction_kn: float | None = None
) -> float:
    slides = type == "sliding" and fixity != "fixed"
    return max(sls_horizontal_kn, given(friction_kn, "friction_kn") if slides else 0.0)


@clause(IRICEN, "3.2(f)", "Shear in the anchor bolts", "MPa")
def bolt_shear(*, anchor_kn: float, bolts: int, bolt_area_mm2: float, bolt_shear_mpa: float) -> Outcome:
    force, working = 1000 * anchor_kn, "H / (n A) = {} / ({} × {})"
    return at_most(force / (bolts * bolt_area_mm2), bolt_shear_mpa, working, force, bolts, bolt_area_mm2)


@clause(IRICEN, "3.2(f)", "Bearing on the anchor bolts", "MPa")
def bolt_bearing(
    *, anchor_kn: float, bolts: int, bolt_diameter_mm: float, thinner_plate_mm: float, bolt_bearing_mpa: float
) -> Outcome:
    force, working = 1000 * anchor_kn, "H / (n d t) = {} / ({} × {} × {})"
    stress = force / (bolts * bolt_diameter_mm * thinner_plate_mm)
    return at_most(stress, bolt_bearing_mpa, working, force, bolts, bolt_diameter_mm, thinner_plate_mm)


@clause(IRICEN, "2.2", "Friction force on the substructure", "kN")
def friction_force(
    *,
    sls_max_kn: float,
    sliding_pair: str,
    sheet_friction: float | None = None,
    longitudinal_resistance_kn: float | None = None,
) -> Outcome:
    friction = _FRICTION.get(sliding_pair) or given(sheet_friction, "sheet_friction")
    return limited(friction * sls_max_kn, longitudinal_resistance_kn, "μ P = {} × {}", friction, sls_max_kn)


@clause(IRICEN, "2.3", "Span of a sliding bearing", "m")
def sliding_span(*, span_m: float) -> Outcome:
    return at_most(span_m, 30.5).as_guideline()


@clause(IRICEN, "3.3", "Travel", "mm")
def travel(*, offset_mm: float, capacity_mm: float) -> Outcome:
    return at_most(offset_mm, capacity_mm)


@clause(IRICEN, "6.4", "Average pressure on the PTFE", "MPa")
def ptfe_pressure(*, sls_max_kn: float, flat_sheet: Shape, ptfe_form: str) -> Outcome:
    """Table 6.2. A form that it does not list gets the figure for unfilled PTFE."""
    return average_stress(sls_max_kn, flat_sheet, 24.5 if ptfe_form in ("filled", "confined") else 14)


@clause(IRICEN, "6.4", "Edge pressure on the PTFE", "MPa")
def ptfe_edge_pressure(*, sls_max_kn: float, flat_sheet: Shape, e_mm: float) -> Outcome:
    return edge_stress(sls_max_kn, sls_max_kn * e_mm / 1000, flat_sheet, 35)


@clause(IRICEN, "6.5", "Thickness of the PTFE", "mm")
def ptfe_thickness(*, sheet_thickness_mm: float) -> Outcome:
    return between(sheet_thickness_mm, 0.8, 2.4, "Table 6.3").as_guideline()


@clause(IRICEN, "6.5", "Provision for rotation", "rad")
def ptfe_rotation(*, rotation_capacity_rad: float, service_rotation_rad: float) -> Outcome:
    return at_most(
        max(service_rotation_rad, 0.01), rotation_capacity_rad, "max({}, 0.01)", service_rotation_rad
    )
