"""From a table's columns of dates and times to starts and ends."""
