"""What is wrong with a network: blunders, faults of control, weak geometry and missing sights."""
