"""The programs that can run the formulas: Excel, LibreOffice Calc, or none at all."""
