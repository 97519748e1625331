"""A field data logger for total stations, theodolites and levels."""
