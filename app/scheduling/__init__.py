"""What is due on each bridge, and who is to do it."""
