"""Bearing engineering in plain Python: no web framework, no database and no clock."""
