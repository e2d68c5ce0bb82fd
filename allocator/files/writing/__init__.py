"""Results written as files or to standard output, whole or not at all."""
