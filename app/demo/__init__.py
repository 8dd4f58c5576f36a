"""A simulated fleet to try the product on. Nothing in it was measured."""
