"""Photos: kept as they were received, shown upright."""
