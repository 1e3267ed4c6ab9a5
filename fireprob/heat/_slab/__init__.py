"""A slab that is heated on one face, bare or lined."""
