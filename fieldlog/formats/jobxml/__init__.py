"""JobXML."""
