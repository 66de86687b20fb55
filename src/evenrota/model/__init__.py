"""Problems and rotas: immutable values, with no input or output."""
