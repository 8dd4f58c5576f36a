"""The tablet app: static files that speak only to /api/v1."""
