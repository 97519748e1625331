"""The almanac, and the methods that find a mark's azimuth: radians, metres, seconds and UTC."""
