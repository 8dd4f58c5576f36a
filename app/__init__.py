"""The Bearingbook server and command line."""
