-- Format 1, to which upgrade2.sql and format2.sql are then applied.
-- Times are ISO 8601 in UTC. Nothing is ever deleted.
CREATE TABLE documents (
    id INTEGER PRIMARY KEY,
    series TEXT NOT NULL, -- What the versions of one document share.
    version INTEGER NOT NULL,
    name TEXT NOT NULL,
    form TEXT NOT NULL,
    code TEXT NOT NULL,
    oid TEXT NOT NULL,
    period TEXT NOT NULL,
    zone TEXT,
    sender TEXT NOT NULL,
    recipient TEXT NOT NULL,
    due TEXT,
    message_id TEXT NOT NULL UNIQUE,
    wants_receipt INTEGER NOT NULL,
    retention TEXT NOT NULL,
    retain_until TEXT,
    sha256 TEXT NOT NULL,
    content BLOB NOT NULL,
    UNIQUE (series, version)
);
CREATE TABLE contracts (
    contract TEXT NOT NULL,
    document INTEGER NOT NULL REFERENCES documents,
    PRIMARY KEY (contract, document)
) WITHOUT ROWID;
CREATE TABLE signatures (
    id INTEGER PRIMARY KEY,
    document INTEGER NOT NULL REFERENCES documents,
    at TEXT NOT NULL,
    sha256 TEXT NOT NULL,
    content BLOB NOT NULL,
    UNIQUE (document, sha256)
);
CREATE TABLE deliveries (
    id INTEGER PRIMARY KEY,
    document INTEGER NOT NULL REFERENCES documents,
    signature INTEGER NOT NULL REFERENCES signatures,
    at TEXT NOT NULL,
    channel TEXT NOT NULL,
    target TEXT NOT NULL,
    outcome TEXT NOT NULL, -- begun, delivered, deferred or refused
    detail TEXT NOT NULL
);
CREATE INDEX deliveries_of_document ON deliveries (document);
CREATE TABLE receipts (
    id INTEGER PRIMARY KEY,
    document INTEGER NOT NULL REFERENCES documents,
    at TEXT NOT NULL,
    sha256 TEXT NOT NULL,
    content BLOB NOT NULL,
    UNIQUE (document, sha256)
);
