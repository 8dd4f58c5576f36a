"""The inbox, the mail outbox, the daily digest and crews' calendar feeds."""
