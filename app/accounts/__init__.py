"""Users, crews, sign-in, tokens, and the guard in front of every route."""
