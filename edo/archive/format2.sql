-- The tables that format 2 adds. `written` is a file's time of change, in seconds since 1970.
CREATE TABLE identity (
    id TEXT NOT NULL -- One row. An output folder knows its archive by it, wherever either moves.
);
CREATE TABLE origins (
    document INTEGER PRIMARY KEY REFERENCES documents,
    folder TEXT NOT NULL, -- The id of the output folder that it came from.
    path TEXT NOT NULL, -- Where that folder then was.
    written REAL NOT NULL
);
CREATE TABLE encryptions (
    delivery INTEGER PRIMARY KEY REFERENCES deliveries,
    certificate TEXT NOT NULL, -- The SHA-256 of the recipient's certificate.
    subject TEXT NOT NULL
);
CREATE TABLE withdrawals (
    document INTEGER PRIMARY KEY REFERENCES documents,
    at TEXT NOT NULL,
    written REAL NOT NULL -- Of the manifest that no longer listed it.
);
CREATE TABLE notices ( -- Of withdrawal, once delivered.
    document INTEGER NOT NULL REFERENCES withdrawals,
    at TEXT NOT NULL,
    channel TEXT NOT NULL,
    target TEXT NOT NULL
);
