"""What every reader shares: from a file's bytes to named columns of numbers in known units."""
