"""Bridges, their supports and positions, and the units installed there."""
