"""Tools for researchers: generated problems, the paper's examples and the hunt."""
