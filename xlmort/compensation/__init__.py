"""Compensation for lost earnings and lost support."""
