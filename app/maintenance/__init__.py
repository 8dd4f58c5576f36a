"""Work orders: from a finding or a due service to work that is done and verified."""
