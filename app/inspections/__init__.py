"""Visits, what they observed, and the findings derived from that."""
