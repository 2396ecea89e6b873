"""Readers turn a grid of cells, from a range or a file, into a table, curve, surface or triangle."""
