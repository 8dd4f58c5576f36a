"""US units for display and entry. Everything is stored in SI."""

from dataclasses import dataclass

from analytics.findings import amount


@dataclass(frozen=True, slots=True)
class Conversion:
    unit: str
    # The SI value is (value - offset) * factor.
    factor: float
    places: int
    offset: float = 0.0

    def from_si(self, value: float) -> float:
        return value / self.factor + self.offset

    def to_si(self, value: float) -> float:
        return round((value - self.offset) * self.factor, 9)


_KIP_KN = 4.4482216152605
US_UNITS = {
    "mm": Conversion("in", 25.4, 3),
    "m": Conversion("ft", 0.3048, 1),
    "km": Conversion("mi", 1.609344, 1),
    "°C": Conversion("°F", 5 / 9, 1, offset=32.0),
    "kN": Conversion("kip", _KIP_KN, 1),
    "MPa": Conversion("ksi", 1000 * _KIP_KN / 25.4**2, 3),
}


def conversion(unit: str, system: str) -> Conversion:
    same = Conversion(unit, 1.0, 5 if unit == "rad" else 2)
    return US_UNITS.get(unit, same) if system == "us" else same


def quantity(value: float, unit: str, system: str = "si", *, signed: bool = False) -> str:
    shown = conversion(unit, system)
    return f"{amount(shown.from_si(value), shown.places, signed=signed)}\u00a0{shown.unit}".rstrip()
