"""Named rules, from a sheet, a column or an argument: words, then statements, then the problem's rules."""
