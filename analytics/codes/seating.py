"""Friction between a bearing and its seat. IRC Annex E and EN 1993-2 A.3.3 give the same figures."""

from collections.abc import Callable

from analytics.codes.clause import OutsideScope, all_given, fill, given

# μ_k and its partial factor.
_FRICTION = {"steel": (0.4, 2.0), "concrete": (0.6, 1.2), "plain_concrete": (0.6, 1.2)}


def seat_friction_kn(
    seat: str | None, uls_min_kn: float | None, dynamic: bool, tested: float | None = None
) -> tuple[float, str]:
    """The design friction, and its working."""
    if dynamic:
        return 0.0, "0 (no friction under dynamic load)"
    (load,) = all_given(uls_min_kn=uls_min_kn)
    material = given(seat, "seat")
    if material not in _FRICTION:
        raise OutsideScope("The standard gives friction only on steel and on concrete.")
    coefficient, factor = _FRICTION[material]
    coefficient, load = tested or coefficient, max(load, 0.0)
    return coefficient / factor * load, fill("{} / {} × {}", coefficient, factor, load)


def fixed_with(kind: str) -> Callable[..., bool]:
    """Whether either face has this fixing."""

    def has_it(*, upper_fixing: str | None = None, lower_fixing: str | None = None) -> bool:
        if kind in (upper_fixing, lower_fixing):
            return True
        return kind in (given(lower_fixing, "lower_fixing"), given(upper_fixing, "upper_fixing"))

    return has_it
