"""Diagnosis from a bearing's movement history."""

from analytics.movement.diagnosis import diagnose
from analytics.movement.result import Movement, State
from analytics.movement.thresholds import MovementThresholds

__all__ = ["Movement", "MovementThresholds", "State", "diagnose"]
