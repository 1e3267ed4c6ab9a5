"""Saving results and parts to netCDF files, loading them, and running a saved study again."""
