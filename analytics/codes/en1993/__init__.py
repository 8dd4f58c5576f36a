"""EN 1993-2:2006 Annex A, as far as A.4.2.2. Its combinations of actions are input."""
