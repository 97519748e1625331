"""The application id and the format version that a job file's header holds."""

APPLICATION_ID = int.from_bytes(b"FLOG", "big")
FORMAT_VERSION = 2
