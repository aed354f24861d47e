-- What version 4 of the station's record adds.

-- For each change from this version on: why it was made, and what it replaced by what.
CREATE TABLE change_details (
    id      INTEGER PRIMARY KEY REFERENCES changes,
    reason  TEXT,
    old     TEXT NOT NULL,                     -- JSON
    new     TEXT NOT NULL                      -- JSON
) STRICT;
