-- Times are microseconds since 1970. Large values have tables of their own, so that
-- claiming, polling and listing touch only short rows.
CREATE TABLE jobs (
    seq             BIGINT GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    id              TEXT NOT NULL UNIQUE,
    status          TEXT NOT NULL
                    CHECK (status IN ('queued', 'running', 'succeeded', 'failed', 'cancelled')),
    degree          BIGINT NOT NULL,
    memory_bytes    BIGINT NOT NULL, -- 0 for a small job
    settings        TEXT NOT NULL,
    reading         TEXT NOT NULL,
    idempotency_key TEXT,
    fingerprint     BYTEA,
    attempts        BIGINT NOT NULL DEFAULT 0,
    lease           TEXT,
    lease_ends      BIGINT,
    created_at      BIGINT NOT NULL,
    started_at      BIGINT,
    finished_at     BIGINT,
    progress        TEXT,
    stages          TEXT,
    compute_ms      DOUBLE PRECISION,
    solution_count  BIGINT,
    error           TEXT
);
CREATE INDEX jobs_by_status ON jobs (status, seq);
CREATE INDEX jobs_by_end ON jobs (finished_at) WHERE finished_at IS NOT NULL;
CREATE UNIQUE INDEX jobs_by_key ON jobs (idempotency_key) WHERE idempotency_key IS NOT NULL;

CREATE TABLE inputs (
    job            BIGINT PRIMARY KEY REFERENCES jobs ON DELETE CASCADE,
    context        TEXT NOT NULL,
    singular_image BYTEA,
    curve          BYTEA NOT NULL
);

CREATE TABLE results (
    job    BIGINT PRIMARY KEY REFERENCES jobs ON DELETE CASCADE,
    result TEXT NOT NULL
);

CREATE TABLE choices (
    job       BIGINT NOT NULL REFERENCES jobs ON DELETE CASCADE,
    number    BIGINT NOT NULL,
    succeeded BOOLEAN NOT NULL,
    choice    TEXT NOT NULL,
    PRIMARY KEY (job, number)
);

-- Tells every node of each change, once it is committed.
CREATE FUNCTION announce_job() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF TG_OP = 'DELETE' THEN
        IF OLD.finished_at IS NULL THEN
            PERFORM pg_notify('chisini', 'cancelled ' || OLD.id);
        END IF;
    ELSIF TG_OP = 'INSERT' OR NEW.status <> OLD.status
        OR NEW.progress IS DISTINCT FROM OLD.progress THEN
        PERFORM pg_notify('chisini', NEW.status || ' ' || NEW.id);
    END IF;
    RETURN NULL;
END
$$;
CREATE TRIGGER announce_job AFTER INSERT OR UPDATE OR DELETE ON jobs
    FOR EACH ROW EXECUTE FUNCTION announce_job();
