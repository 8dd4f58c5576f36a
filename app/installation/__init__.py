"""How each unit was set, judged against the standards. Its first readings are its baseline."""
