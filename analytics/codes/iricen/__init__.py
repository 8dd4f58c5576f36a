"""IRICEN, Bearings for Railway Bridges, 2nd edition. Working stress design, so every load is an SLS load."""
