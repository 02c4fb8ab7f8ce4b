"""Reading a table with declared columns from a file that a spreadsheet saved."""
