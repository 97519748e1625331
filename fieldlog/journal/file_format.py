"""What a job file's header says of it."""

APPLICATION_ID = int.from_bytes(b"FLOG", "big")
FORMAT_VERSION = 1
