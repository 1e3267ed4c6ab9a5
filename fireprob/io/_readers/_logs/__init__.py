"""Logs of temperatures over time: of a fire, or inside a member."""
