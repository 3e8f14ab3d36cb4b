"""The result of a run, and its HDF5 file."""
