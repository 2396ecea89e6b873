"""Mortality by age and year: surfaces, stochastic models, forecasts and back-tests."""
