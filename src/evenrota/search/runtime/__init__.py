"""How the search is run: the mark of a kernel, the compiler and its cache."""
