"""The calculations of four standards, one package each. Everything is in SI: mm, kN, MPa, °C, rad."""
