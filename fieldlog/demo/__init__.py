"""The demo: a made-up site, and a simulated crew that works on it."""
