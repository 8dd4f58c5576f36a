"""The server's side of the tablet app: its files, its sign-in, what it takes offline and what it sends."""
