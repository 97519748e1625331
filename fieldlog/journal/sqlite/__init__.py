"""The journal on disk: one SQLite file, its hash chain, its migrations and its backups."""
