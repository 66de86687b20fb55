"""Each form of rule, checked as it was stated."""
