"""The anchorage of a pot bearing: 6.8 5 and 6.11."""

from analytics.codes.check import IRICEN
from analytics.codes.clause import Clause, Outcome, at_least, at_most, clause, value
from analytics.codes.procedure import use

# The yield and tensile strengths that a property class stands for.
_STRENGTHS_MPA = {"8.8": (640, 800), "10.9": (900, 1000)}
_TENSION_MPA, _SHEAR_MPA, _BEARING_MPA = 120, 80, 250


@clause(IRICEN, "6.8 5(a)", "Factor x on the stresses of class 4.6")
def class_factor(*, bolt_class: str) -> Outcome:
    """The book takes the greater of the two strengths. We take the lesser, which is safer."""
    if bolt_class not in _STRENGTHS_MPA:
        return value(1, "Class 4.6, x")
    proof, tensile = _STRENGTHS_MPA[bolt_class]
    return value(min(proof, 0.7 * tensile) / 235, "min({}, 0.7 × {}) / 235", proof, tensile)


@clause(IRICEN, "6.11 1", "Force on one bolt", "kN")
def bolt_force(*, force_kn: float, lightest_kn: float, bolts: int) -> Outcome:
    load = max(lightest_kn, 0)
    working = "max(0, H − 0.2 P_min) / n = max(0, {} − 0.2 × {}) / {}"
    return value(max(0.0, force_kn - 0.2 * load) / bolts, working, force_kn, load, bolts)


@clause(IRICEN, "6.8 5(a)", "Shear in a bolt", "MPa")
def shear(*, bolt_kn: float, bolt_area_mm2: float, x: float) -> Outcome:
    force = 1000 * bolt_kn
    return at_most(force / bolt_area_mm2, _SHEAR_MPA * x, "{} / {}; limit 80 × {}", force, bolt_area_mm2, x)


@clause(IRICEN, "6.8 5(a)", "Bearing on a bolt", "MPa")
def bearing(*, bolt_kn: float, bolt_diameter_mm: float, thinner_plate_mm: float, x: float) -> Outcome:
    force, working = 1000 * bolt_kn, "{} / ({} × {}); limit 250 × {}"
    stress = force / (bolt_diameter_mm * thinner_plate_mm)
    return at_most(stress, _BEARING_MPA * x, working, force, bolt_diameter_mm, thinner_plate_mm, x)


@clause(IRICEN, "6.8 5(a)", "Tension in a bolt", "MPa")
def tension(*, bolt_tension_kn: float, bolt_area_mm2: float, x: float) -> Outcome:
    force = 1000 * bolt_tension_kn
    return at_most(
        force / bolt_area_mm2, _TENSION_MPA * x, "{} / {}; limit 120 × {}", force, bolt_area_mm2, x
    )


@clause(IRICEN, "6.8 5(b)", "Shear with tension in a bolt")
def interaction(*, in_shear_mpa: float, in_tension_mpa: float, x: float) -> Outcome:
    total = in_shear_mpa / (_SHEAR_MPA * x) + in_tension_mpa / (_TENSION_MPA * x)
    return at_most(
        total, 1.4, "{} / {} + {} / {}", in_shear_mpa, _SHEAR_MPA * x, in_tension_mpa, _TENSION_MPA * x
    )


@clause(IRICEN, "6.11 2(a)", "Diameter of a sleeve", "mm")
def sleeve_diameter(*, sleeve_diameter_mm: float, bolt_diameter_mm: float) -> Outcome:
    return at_least(sleeve_diameter_mm, 2 * bolt_diameter_mm, "2 × {}", bolt_diameter_mm)


@clause(IRICEN, "6.11 2(b)", "Length of a sleeve", "mm")
def sleeve_length(*, sleeve_length_mm: float, sleeve_diameter_mm: float) -> Outcome:
    return at_most(sleeve_length_mm, 5 * sleeve_diameter_mm, "5 × {}", sleeve_diameter_mm)


@clause(IRICEN, "6.11 3", "Peak stress behind a sleeve", "MPa")
def sleeve_stress(
    *, bolt_area_mm2: float, x: float, sleeve_diameter_mm: float, sleeve_length_mm: float
) -> Outcome:
    stress = 3 * bolt_area_mm2 * _SHEAR_MPA * x / (sleeve_diameter_mm * sleeve_length_mm)
    working = "3 A τ / (D L) = 3 × {} × {} / ({} × {})"
    return value(stress, working, bolt_area_mm2, _SHEAR_MPA * x, sleeve_diameter_mm, sleeve_length_mm)


@clause(IRICEN, "6.11 4", "Thread engaged", "mm")
def thread(*, bolt_thread_mm: float, bolt_diameter_mm: float, x: float) -> Outcome:
    return at_least(
        bolt_thread_mm, 0.8 * bolt_diameter_mm * x, "0.8 d x = 0.8 × {} × {}", bolt_diameter_mm, x
    )


@clause(IRICEN, "6.11 4", "Bolts", "mm")
def from_the_hole(*, distance_mm: float, bolt_hole_mm: float) -> Outcome:
    return at_least(distance_mm, 1.5 * bolt_hole_mm, "1.5 × {}", bolt_hole_mm)


def _diameters(name: str, times: float) -> Clause:
    def formula(*, size_mm: float, stud_diameter_mm: float) -> Outcome:
        return at_least(size_mm, times * stud_diameter_mm, "{} × {}", times, stud_diameter_mm)

    return clause(IRICEN, "6.11 4", name, "mm")(formula)


def closer_spacing(*, stud_spacing_mm: float, stud_gauge_mm: float) -> float:
    return min(stud_spacing_mm, stud_gauge_mm)


STUDS = [
    use(_diameters("Length of a stud", 6), size_mm="stud_length_mm"),
    use(_diameters("Diameter of a stud's head", 2.5), size_mm="stud_head_mm"),
    use(_diameters("Thickness of a stud's head", 0.4), size_mm="stud_head_thickness_mm"),
    use(_diameters("Spacing of the studs", 3), size_mm="closer_spacing_mm"),
]
