-- What format 2 changes in format 1: a delivery has no signature if its form goes unsigned.
ALTER TABLE deliveries RENAME TO former_deliveries;
CREATE TABLE deliveries (
    id INTEGER PRIMARY KEY,
    document INTEGER NOT NULL REFERENCES documents,
    signature INTEGER REFERENCES signatures,
    at TEXT NOT NULL,
    channel TEXT NOT NULL,
    target TEXT NOT NULL,
    outcome TEXT NOT NULL, -- begun, delivered, deferred or refused
    detail TEXT NOT NULL
);
INSERT INTO deliveries SELECT * FROM former_deliveries;
DROP TABLE former_deliveries;
CREATE INDEX deliveries_of_document ON deliveries (document);
