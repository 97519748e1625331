"""What follows from a journal. It is pure: no disk, no instrument and no screen."""
