-- Times are microseconds since 1970. Large values have tables of their own, so that
-- claiming, polling and listing touch only short rows.
CREATE TABLE jobs (
    seq             INTEGER PRIMARY KEY AUTOINCREMENT,
    id              TEXT NOT NULL UNIQUE,
    status          TEXT NOT NULL
                    CHECK (status IN ('queued', 'running', 'succeeded', 'failed', 'cancelled')),
    degree          INTEGER NOT NULL,
    memory_bytes    INTEGER NOT NULL, -- 0 for a small job
    settings        TEXT NOT NULL,
    reading         TEXT NOT NULL,
    idempotency_key TEXT,
    fingerprint     BLOB,
    attempts        INTEGER NOT NULL DEFAULT 0,
    lease           TEXT,
    lease_ends      INTEGER,
    created_at      INTEGER NOT NULL,
    started_at      INTEGER,
    finished_at     INTEGER,
    progress        TEXT,
    stages          TEXT,
    compute_ms      REAL,
    solution_count  INTEGER,
    error           TEXT
);
CREATE INDEX jobs_by_status ON jobs (status, seq);
CREATE INDEX jobs_by_end ON jobs (finished_at) WHERE finished_at IS NOT NULL;
CREATE UNIQUE INDEX jobs_by_key ON jobs (idempotency_key) WHERE idempotency_key IS NOT NULL;

CREATE TABLE inputs (
    job            INTEGER PRIMARY KEY REFERENCES jobs ON DELETE CASCADE,
    context        TEXT NOT NULL,
    singular_image BLOB,
    curve          BLOB NOT NULL
);

CREATE TABLE results (
    job    INTEGER PRIMARY KEY REFERENCES jobs ON DELETE CASCADE,
    result TEXT NOT NULL
);

CREATE TABLE choices (
    job       INTEGER NOT NULL REFERENCES jobs ON DELETE CASCADE,
    number    INTEGER NOT NULL,
    succeeded BOOLEAN NOT NULL,
    choice    TEXT NOT NULL,
    PRIMARY KEY (job, number)
) WITHOUT ROWID;
