-- What version 4 of the station's record adds.

-- For each change from this version on: why it was made, and what it replaced by what.
CREATE TABLE change_details (
    id      INTEGER PRIMARY KEY REFERENCES changes,
    reason  TEXT,
    old     TEXT NOT NULL,                     -- JSON
    new     TEXT NOT NULL                      -- JSON
) STRICT;

-- A link for each row that is never edited, in the order in which they were written. chain.rs says what a hash covers.
CREATE TABLE chain (
    number  INTEGER PRIMARY KEY,               -- from 1, with no gaps
    kind    TEXT NOT NULL,                     -- the row's table
    id      INTEGER NOT NULL,
    hash    TEXT NOT NULL,
    UNIQUE (kind, id)
) STRICT;

-- How many rows each table had before the chain. The first link covers these counts.
CREATE TABLE unchained (
    kind   TEXT PRIMARY KEY,
    count  INTEGER NOT NULL
) STRICT, WITHOUT ROWID;
