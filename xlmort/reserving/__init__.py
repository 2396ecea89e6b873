"""Claims reserving on run-off triangles, and the same methods applied to deaths."""
