"""Reports as plain parts (tables, remarks, plans), and those parts as HTML, SVG and text."""
