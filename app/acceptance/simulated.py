"""Simulated particulars and readings of lots that pass, for the demo to vary."""

from typing import Any

Values = dict[str, Any]

SPHERICAL_LOT: Values = {
    "size": 6,
    "production_quantity": 6,
    "fixity": "guided",
    "design_rotation_rad": 0.012,
    "vertical_load_kn": 3600,
    "lightest_load_kn": 3600,
    "horizontal_load_kn": 360,
    "chromium_plated": True,
    "guide_sheets": True,
}
_HELD = {"test_vertical_kn": 3980, "held_min": 10}
_UNHARMED = {"sound_under_load": True, "sound_dismantled": True}
SPHERICAL_READINGS: dict[str, Values] = {
    "materials": {
        "laboratory_passed": True,
        "laboratory_age_months": 0,
        "ultrasonic_passed": True,
        "welds_passed": True,
        "stainless_um": 0.6,
        "chromium_um": 118,
        "chromium_roughness_um": 1.8,
        "coating_specified_um": 240,
        "coating_um": 265,
        "primer_um": 62,
    },
    "ferroxyl": {"area_percent": 25, "test_temp_c": 27, "contact_min": 65, "blue_marks": False},
    "parts": {
        "sheet_diameter_mm": 330,
        "recess_gap_mm": 0.3,
        "drawing_sheet_mm": 6,
        "sheet_mm": 6.15,
        "protrusion_1_mm": 2.2,
        "protrusion_2_mm": 2.3,
        "protrusion_3_mm": 2.25,
        "point_coating_um": 140,
        "backing_mm": 22,
        "rim_mm": 30,
        "root_radius_mm": 0.6,
        "flatness_mm": 0.1,
        "part_height_mm": 0.4,
        "concave_mm": 0.1,
        "convex_mm": -0.1,
        "strip_mm": 5.5,
        "strip_protrusion_mm": 2.1,
        "strip_width_mm": 25,
    },
    "makers_own": {
        "examined": 6,
        "load_tested": 4,
        **_HELD,
        "test_rotation_rad": 0.02,
        "test_horizontal_kn": 400,
        "maker_friction": 0.018,
        "all_passed": True,
    },
    "dimensions": {
        "drawing_length_mm": 500,
        "length_mm": 501.5,
        "drawing_width_mm": 400,
        "width_mm": 401,
        "machined": True,
        "drawing_height_mm": 165,
        "height_mm": 166.2,
        "top_slope_percent": 0.15,
        "finish_sound": True,
        "marked": True,
    },
    "compression": {**_HELD, "test_rotation_rad": 0.02, **_UNHARMED},
    "friction": {"test_vertical_kn": 3600, "sliding_force_kn": 122, "surfaces": 2, **_UNHARMED},
    "combined": {**_HELD, "test_horizontal_kn": 400, **_UNHARMED},
}

ELASTOMERIC_LOT: Values = {
    "size": 8,
    "phased": False,
    "drawing_length_mm": 500,
    "drawing_width_mm": 400,
    "drawing_thickness_mm": 112,
    "drawing_inner_mm": 12,
    "drawing_outer_mm": 6,
    "laminate_length_mm": 488,
    "laminate_width_mm": 388,
    "drawing_laminate_mm": 4,
}
_CURVE = {"bearings_tested": 2, "age_days": 12, "readings": 6, "undamaged": True}
_PIECE = {"piece_width_mm": 100, "piece_length_mm": 200}
ELASTOMERIC_READINGS: dict[str, Values] = {
    "general": {
        "length_mm": 502,
        "width_mm": 403,
        "thickness_mm": 113.5,
        "top_slope_percent": 0.2,
        "side_slope_percent": 0.4,
        "test_load_kn": 2900,
        "deflection_mm": 2.4,
        "sound": True,
    },
    "moulded": {
        "polychloroprene_percent": 63,
        "virgin_polymer": True,
        "ash_percent": 4.1,
        "specific_gravity": 1.38,
        "hardness_irhd": 61,
        "tensile_mpa": 18.6,
        "elongation_percent": 455,
        "aged_hardness_irhd": 64,
        "aged_tensile_mpa": 17.1,
        "aged_elongation_percent": 380,
        "set_percent": 27,
        "ozone_passed": True,
    },
    "shear_modulus": {
        "shear_modulus_mpa": 0.96,
        "pressure_mpa": 5,
        "shear_strain": 1,
        "rate_mpa_per_min": 0.08,
        **_CURVE,
    },
    "elastic_modulus": {
        "elastic_modulus_mpa": 325,
        "pressure_mpa": 20,
        "preload_min": 10,
        "rate_mpa_per_min": 0.8,
        **_CURVE,
    },
    "adhesion": {"bond_held": True, "pressure_mpa": 4, "shear_mpa": 3, "pieces": 2, **_PIECE},
    "ultimate": {"failure_mpa": 78, "rate_mpa_per_min": 8, **_PIECE},
    "section": {
        "ash_percent": 4.3,
        "specific_gravity": 1.41,
        "thinnest_inner_mm": 11.2,
        "thickest_inner_mm": 13,
        "thinnest_outer_mm": 6.1,
        "thickest_outer_mm": 6.6,
        "thinnest_laminate_mm": 3.9,
        "thickest_laminate_mm": 4.1,
        "cut_length_mm": 487,
        "cut_width_mm": 386.5,
        "laminate_slope_percent": 0.5,
    },
}

STU_LOT: Values = {"size": 8, "design_force_kn": 3100, "design_travel_mm": 130}
STU_READINGS: dict[str, Values] = {
    "seal_wear": {"cycles": 30_000, "travel_mm": 130, "unharmed": True},
    "fatigue": {"cycles": 100_000, "test_force_kn": 3100, "unharmed": True},
    "drag": {"drag_kn": 205, "duration_h": 12, "amplitude_mm": 40},
    "dynamic": {
        f"{sense}_{name}": reading
        for sense in ("tension", "compression")
        for name, reading in (
            ("kn", 3120),
            ("rise_s", 0.35),
            ("held_s", 5),
            ("lock_mm", 4.2),
            ("creep_mm", 1.6),
        )
    },
    "cyclic": {"cycles": 50, "frequency_hz": 1, "test_force_kn": 3100, "unharmed": True},
}
