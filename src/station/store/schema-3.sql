-- What version 3 of the station's record adds. It drops serial_numbers, whose rows are among those of serial_uses.

-- The results whose labels were taken out of their lot.
CREATE TABLE scraps (
    id        INTEGER PRIMARY KEY REFERENCES results,
    time      INTEGER NOT NULL,
    operator  TEXT NOT NULL,
    reason    TEXT NOT NULL
) STRICT;

-- Every result that holds a serial number. The first that is not scrapped owns it.
CREATE TABLE serial_uses (
    number  TEXT NOT NULL,
    result  INTEGER NOT NULL REFERENCES results,
    PRIMARY KEY (number, result)
) STRICT, WITHOUT ROWID;
