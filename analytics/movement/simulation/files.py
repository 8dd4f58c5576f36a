"""Simulated bearings as the two files that `bearingbook assess` takes."""

import csv
from collections.abc import Iterable
from dataclasses import fields
from pathlib import Path

from analytics.bearing import Bearing, Reading

_PLACE = ("bridge", "support", "bearing")
_DESIGN = tuple(field.name for field in fields(Bearing))
_READ = ("air_temp_c", "structure_temp_c", "longitudinal_mm")


def write_files(folder: Path, fleet: Iterable[tuple[Bearing, list[Reading]]]) -> tuple[Path, Path]:
    """Eight bearings to a bridge, two on each support."""
    paths = folder / "bearings.csv", folder / "readings.csv"
    with paths[0].open("w", newline="") as bearings_file, paths[1].open("w", newline="") as readings_file:
        bearings, readings = csv.writer(bearings_file), csv.writer(readings_file)
        bearings.writerow((*_PLACE, *_DESIGN))
        readings.writerow((*_PLACE, "observed_at", *_READ))
        for number, (bearing, history) in enumerate(fleet):
            place = f"SIM-{number // 8:06}", f"P{number // 2 % 4 + 1}", number % 2 + 1
            bearings.writerow((*place, *(getattr(bearing, name) for name in _DESIGN)))
            readings.writerows(
                (*place, f"{each.observed_at:%Y-%m-%dT%H:%M}", *(getattr(each, name) for name in _READ))
                for each in history
            )
    return paths
