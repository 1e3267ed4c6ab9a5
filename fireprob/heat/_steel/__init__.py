"""A steel section at one temperature, bare or protected."""
