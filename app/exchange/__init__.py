"""Files in and out: imports, exports and `bearingbook assess`."""
