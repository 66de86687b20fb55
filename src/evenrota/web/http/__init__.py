"""Requests and responses: the guard before every route, and pages, refusals and downloads."""
