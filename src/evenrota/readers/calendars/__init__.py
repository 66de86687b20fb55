"""Chores and absences, from iCalendar files."""
