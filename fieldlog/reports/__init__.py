"""The daily log and other reports."""
