"""The web app: a face on the readers, the solver, the judge and the report (docs/web.md, docs/hosting.md)."""
