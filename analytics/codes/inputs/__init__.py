"""Every input that a design may have, by its key."""

from analytics.codes.inputs.key import Key
from analytics.codes.inputs.parts import PARTS
from analytics.codes.inputs.questionnaire import AS_FOUND, IDENTITY, QUESTIONNAIRE

# What a design sheet holds. A design file may add what was found on site.
SHEET_GROUPS = {"Bearing": IDENTITY, **QUESTIONNAIRE, **PARTS}
GROUPS = {**SHEET_GROUPS, "As found": AS_FOUND}
KEYS: dict[str, Key] = {key.name: key for keys in GROUPS.values() for key in keys}
