"""A rectangular section, on a grid of rows and columns."""
