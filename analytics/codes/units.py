"""Factors to SI, for the standards that are written in other units and for input in them."""

INCH_MM = 25.4
KIP_KN = 4.4482216152605
KSI_MPA = 1000 * KIP_KN / INCH_MM**2
# As IRICEN's examples take it.
TONNE_KN = 10.0


def fahrenheit_to_c(degrees: float) -> float:
    return (degrees - 32) * 5 / 9
