"""Simulated bearings with known faults, for measuring the diagnosis. Nothing here is real data."""
