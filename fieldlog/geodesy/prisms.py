"""The common targets, each with the absolute constant (metres) that is added to a distance."""

LEICA_OFFSET = 0.0344  # Leica counts from its round prism: its figure is the absolute plus this.

PRISMS: dict[str, float] = {
    "Leica round": -0.0344,
    "Leica 360°": -0.0113,
    "Leica mini": -0.0169,
    "Standard -30": -0.030,
    "Zero offset": 0.0,
    "Tape or none": 0.0,
}
OTHER_PRISM = "Other"
