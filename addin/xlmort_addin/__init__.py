"""The spreadsheet layer of xlmort: formulas, their hosts, the template workbooks and the command line."""
