"""Life tables and what is valued on them."""
