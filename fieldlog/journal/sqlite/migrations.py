"""The job file's tables, and the migrations that make them."""

import uuid

from sqlite_utils import Database, Migrations

from fieldlog.journal.file_format import APPLICATION_ID

migrations = Migrations("fieldlog")


@migrations()
def format_1(db: Database) -> None:
    db.execute(f"PRAGMA application_id = {APPLICATION_ID}")
    db.execute(
        """CREATE TABLE journal (
            number INTEGER PRIMARY KEY,
            id TEXT NOT NULL UNIQUE,
            time TEXT NOT NULL,
            session TEXT NOT NULL,
            operator TEXT NOT NULL,
            imported TEXT,
            origin TEXT,
            kind TEXT NOT NULL,
            body TEXT NOT NULL,
            seen TEXT,
            wire TEXT,
            hash TEXT NOT NULL
        )"""
    )
    for action in ("UPDATE", "DELETE"):
        db.execute(
            f"""CREATE TRIGGER journal_no_{action.lower()} BEFORE {action} ON journal
            BEGIN SELECT RAISE(ABORT, 'the journal is append-only'); END"""
        )
    # The head is the last entry's hash: without it, entries cut from the end would not show.
    db.execute("CREATE TABLE job (id TEXT NOT NULL, head TEXT NOT NULL, computed_by TEXT NOT NULL)")
    db.execute("INSERT INTO job VALUES (?, '', '')", [str(uuid.uuid4())])
    db.execute("PRAGMA user_version = 1")


@migrations()
def format_2(db: Database) -> None:
    """It has more kinds of entry, which an older fieldlog must refuse and not call damage."""
    db.execute("PRAGMA user_version = 2")
