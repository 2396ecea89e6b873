"""The Excel host: xlwings functions, and the add-in file that calls them."""
