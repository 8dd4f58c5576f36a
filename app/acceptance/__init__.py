"""Acceptance records of lots of bearings: their tests, certificates and the decision."""
