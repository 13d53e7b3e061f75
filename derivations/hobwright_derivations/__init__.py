"""SymPy derivations of the profiling equations."""
