"""The self-test with its record, and the workbook of function examples."""
