"""One module a file format: file to entries, results to file."""
