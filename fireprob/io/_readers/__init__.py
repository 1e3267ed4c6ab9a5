"""Reading users' tables. ``_tables`` makes named columns of any file, and each other folder reads one kind of table."""
