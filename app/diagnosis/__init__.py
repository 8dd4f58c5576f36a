"""Movement charts, loggers, the fleet ranking, defect rates and the map."""
