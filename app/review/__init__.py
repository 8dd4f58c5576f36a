"""An engineer's review of submitted inspections, and corrections to them."""
