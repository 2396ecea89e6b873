"""A court file between cells and the engine: its inputs, and its results in English or Turkish."""
