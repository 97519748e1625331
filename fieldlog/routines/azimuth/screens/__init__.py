"""The screens of the azimuth routine."""
