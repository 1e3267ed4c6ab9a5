"""Test results of a material property over temperature."""
