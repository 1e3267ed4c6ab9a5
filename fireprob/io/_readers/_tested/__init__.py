"""Tables of tested members, a row each."""
