"""The almanac and the meridian methods, in radians, metres, seconds and UTC."""
