"""One least-squares engine, for resections, level nets and networks alike.

Call `engine.adjust`. The types in `network`, `results` and `errors` load without numpy.
"""
