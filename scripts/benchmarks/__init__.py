"""Each public module here has `run(work, quick)`, which yields the figures that it measured."""
