"""Build a life table from thin data: laws, abridged tables, graduation, orphanhood and model life tables."""
