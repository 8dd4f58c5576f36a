"""The inspection report and the fleet summary."""
