"""Backing up the database with its files, and restoring them."""
