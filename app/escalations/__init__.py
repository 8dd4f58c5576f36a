"""Consulting a bearing's manufacturer (IRC:83 Part IV 9.2, IRICEN 6.16)."""
