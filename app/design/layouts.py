"""The three standard forms of a bearing schedule, as views of the same inputs."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from analytics.codes.inputs import KEYS
from analytics.codes.inputs.reading import Design
from app.core.units import conversion
from app.design.presenting import input_text, number_text


@dataclass(frozen=True)
class Line:
    label: str
    # The inputs that it is worked out from. With no formula, it is its one input.
    keys: tuple[str, ...]
    formula: Callable[..., float] | None = None
    unit: str = ""

    def cell(self, design: Design, system: str) -> float | str | None:
        """A number in the reader's units, or words."""
        if any(name not in design for name in self.keys):
            return None
        if self.formula is None and KEYS[self.keys[0]].kind not in ("number", "count"):
            return input_text(design, self.keys[0], system)
        values = [design[name] for name in self.keys]
        return conversion(self.unit, system).from_si(self.formula(*values) if self.formula else values[0])


@dataclass(frozen=True)
class Layout:
    title: str
    source: str
    groups: dict[str, list[Line]]
    note: str = ""


def _line(key: str, label: str = "") -> Line:
    return Line(label or KEYS[key].label, (key,), unit=KEYS[key].unit)


def _lines(*keys: str) -> list[Line]:
    return [_line(key) for key in keys]


def _faces(*names: str) -> list[Line]:
    faces = (("upper", "above"), ("lower", "below"))
    return [
        _line(f"{face}_{name}", f"{KEYS[f'{face}_{name}'].label}, {where}")
        for face, where in faces
        for name in names
    ]


_MOVEMENTS = ("irreversible_mm", "transverse_irreversible_mm", "reversible_mm", "transverse_reversible_mm")
_SLS_LOADS = _lines(
    "sls_max_kn", "sls_permanent_kn", "sls_min_kn", "sls_longitudinal_kn", "sls_transverse_kn"
)
_ROTATIONS = _lines(*(name.replace("_mm", "_rotation_rad") for name in _MOVEMENTS))
_BEARING = _lines("project", "quantity", "type", "fixity")
_LARGEST = [*_faces("max_length_mm", "max_width_mm"), _line("max_height_mm")]


def _milliradians(label: str, *keys: str) -> Line:
    return Line(label, keys, lambda *parts: 1000 * sum(parts), "mrad")


def _combination(state: str) -> list[Line]:
    prefix = "uls_" if state == "uls" else ""
    lines = [
        _line(f"{state}_max_kn", "max A"),
        _line(f"{state}_min_kn", "min A"),
        _line(f"{state}_longitudinal_kn", "± Hx"),
        _line(f"{state}_transverse_kn", "± Hy"),
    ]
    for axis, way in (("ex", prefix), ("ey", f"{prefix}transverse_")):
        keys = f"{way}irreversible_mm", f"{way}reversible_mm"
        lines.append(Line(f"max {axis}", keys, lambda creep, swing: max(creep, 0) + swing, "mm"))
        lines.append(Line(f"min {axis}", keys, lambda creep, swing: min(creep, 0) - swing, "mm"))
    return lines


LAYOUTS = {
    "annex_c": Layout(
        "Annex C",
        "IRC:83-2014 Part IV, Annex C",
        {
            "Bearing": _BEARING,
            "Seating": _faces("seat", "fck_mpa", "sls_pressure_mpa", "uls_pressure_mpa"),
            "Design load": [
                *_SLS_LOADS,
                *_lines("uls_max_kn", "uls_min_kn", "uls_longitudinal_kn", "uls_transverse_kn"),
            ],
            "Translation": _lines(
                *_MOVEMENTS, *(f"uls_{name}" for name in _MOVEMENTS), "preset_allowed", "preset_mm"
            ),
            "Rotation": _ROTATIONS,
            "Space": [*_faces("seat_length_mm", "seat_width_mm"), _line("height_clearance_mm"), *_LARGEST],
            "Fixing": _faces("fixing"),
        },
    ),
    "figure_14_4": Layout(
        "Figure 14.4",
        "Section 14, Figure 14.4",
        {
            "Bearing": _BEARING,
            "Seating": [*_faces("seat", "sls_pressure_mpa"), _line("edge_pressure_mpa")],
            "Design load effects": _SLS_LOADS,
            "Translation": _lines(*_MOVEMENTS),
            "Rotation": _ROTATIONS,
            "Largest dimensions": _LARGEST,
            "Under transient loads": _lines(
                *(f"tolerable_{way}_mm" for way in ("vertical", "longitudinal", "transverse"))
            ),
            "Under service load": _lines(
                *(
                    f"{way}_resistance_{unit}"
                    for unit in ("kn", "knm")
                    for way in ("longitudinal", "transverse")
                )
            ),
            "Attachment": _faces("fixing"),
        },
    ),
    "table_a_3": Layout(
        "Table A.3",
        "EN 1993-2 Annex A, Table A.3",
        {
            "Bearing": [*_BEARING, _line("reference_temp_c", "Reference temperature T0")],
            "1 Permanent actions": [
                _line("sls_permanent_kn", "A"),
                _line("irreversible_mm", "ex"),
                _line("transverse_irreversible_mm", "ey"),
                _milliradians("fy", "irreversible_rotation_rad"),
                _milliradians("fx", "transverse_irreversible_rotation_rad"),
            ],
            "2 Variable actions": [
                Line("max A", ("sls_max_kn", "sls_permanent_kn"), lambda total, dead: total - dead, "kN"),
                Line("min A", ("sls_min_kn", "sls_permanent_kn"), lambda total, dead: total - dead, "kN"),
                _line("reversible_mm", "± ex"),
                _line("transverse_reversible_mm", "± ey"),
                _milliradians("± fy", "reversible_rotation_rad"),
                _milliradians("± fx", "transverse_reversible_rotation_rad"),
            ],
            "5.1 Combination, SLS": [
                *_combination("sls"),
                _milliradians("max fy", "irreversible_rotation_rad", "reversible_rotation_rad"),
                _milliradians(
                    "max fx", "transverse_irreversible_rotation_rad", "transverse_reversible_rotation_rad"
                ),
            ],
            "5.2 Combination, ULS": [
                *_combination("uls"),
                _milliradians("max f, resultant", "uls_rotation_rad"),
            ],
        },
        "A is the vertical reaction, H a horizontal one, e a movement and f a rotation about the axis named. "
        "x runs along the bridge. A sheet holds the total of each group of actions, not each action.",
    ),
}


def rows_of(
    layout: Layout, designs: Sequence[Design], system: str
) -> Iterator[tuple[str, str, str, list[float | str | None]]]:
    """The group, label and unit of each line, with a cell for each design."""
    for group, lines in layout.groups.items():
        for line in lines:
            yield (
                group,
                line.label,
                conversion(line.unit, system).unit,
                [line.cell(design, system) for design in designs],
            )


def groups_as_text(layout: Layout, designs: Sequence[Design], system: str) -> list[dict[str, Any]]:
    groups: dict[str, list[dict[str, Any]]] = {}
    for group, label, unit, cells in rows_of(layout, designs, system):
        texts = [number_text(cell) if isinstance(cell, float) else cell or "" for cell in cells]
        groups.setdefault(group, []).append({"label": label, "unit": unit, "cells": texts})
    return [{"title": title, "rows": rows} for title, rows in groups.items()]
