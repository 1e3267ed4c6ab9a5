"""A section of any shape and of several materials, on a mesh of triangles."""
