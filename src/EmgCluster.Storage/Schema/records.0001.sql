-- Sessions, their samples and their results. One text serves SQLite and PostgreSQL.
-- Times are milliseconds since 1970 UTC. Flags are 0 or 1.

-- Tokens, and the sign-ins of browsers.
CREATE TABLE credentials (
    id TEXT PRIMARY KEY,
    hash TEXT NOT NULL UNIQUE,          -- SHA-256 of the secret, which is stored nowhere
    kind TEXT NOT NULL,                 -- Token or SignIn
    name TEXT NOT NULL,                 -- for a gateway, its device
    role TEXT NOT NULL,
    wards TEXT,                         -- JSON; null is all of them
    parent TEXT,                        -- the token with which a browser signed in
    created_at BIGINT NOT NULL,
    expires_at BIGINT,
    revoked_at BIGINT
);

-- Random keys that all silos share.
CREATE TABLE shared_keys (
    purpose TEXT PRIMARY KEY,
    secret BYTEA NOT NULL
);

CREATE TABLE audit (
    id TEXT PRIMARY KEY,                -- sorts by time
    at BIGINT NOT NULL,
    who TEXT NOT NULL,
    credential TEXT,
    action TEXT NOT NULL,
    target TEXT NOT NULL,
    ward TEXT,
    outcome TEXT NOT NULL
);
CREATE INDEX audit_by_ward ON audit (ward, id);

-- Streams whose samples were erased, and which may therefore bring no more.
CREATE TABLE erased_streams (
    device TEXT NOT NULL,
    stream TEXT NOT NULL,
    PRIMARY KEY (device, stream)
);

CREATE TABLE sessions (
    id TEXT PRIMARY KEY,                -- sorts by the time of opening
    revision BIGINT NOT NULL,           -- a writer states the revision that it read, which fences off a stale one
    phase TEXT NOT NULL,                -- Open, Closing or Closed
    ward TEXT NOT NULL,
    bed TEXT,
    person TEXT,
    opened_at BIGINT NOT NULL,
    closed_at BIGINT,
    last_event BIGINT NOT NULL,
    plan TEXT NOT NULL                  -- JSON
);
CREATE INDEX sessions_by_ward ON sessions (ward, id);
CREATE INDEX sessions_by_person ON sessions (person, id) WHERE person IS NOT NULL;
CREATE INDEX sessions_unclosed ON sessions (ward, id) WHERE closed_at IS NULL;

-- Every device that a session has had.
CREATE TABLE session_devices (
    device TEXT NOT NULL,
    session TEXT NOT NULL,
    PRIMARY KEY (device, session)
);

-- The session, started by a person, to which a device's samples go at present.
CREATE TABLE claims (
    device TEXT PRIMARY KEY,
    session TEXT NOT NULL
);

-- The part of a device's stream that belongs to one session.
CREATE TABLE tracks (
    id BIGINT PRIMARY KEY,
    session TEXT NOT NULL,
    number INTEGER NOT NULL,            -- within the session, from 1
    device TEXT NOT NULL,
    stream TEXT NOT NULL,
    part INTEGER NOT NULL,              -- within the stream, from 1
    first BIGINT NOT NULL,              -- the stream's index of the track's first sample
    started_at BIGINT NOT NULL,
    format TEXT NOT NULL,               -- JSON: rate, channels and units
    samples_removed INTEGER NOT NULL DEFAULT 0,
    UNIQUE (device, stream, part)
);
CREATE INDEX tracks_by_session ON tracks (session);

-- How far each track is on disk. It is rewritten with every commit, so it is kept narrow.
CREATE TABLE track_cursors (
    track BIGINT PRIMARY KEY,
    length BIGINT NOT NULL,
    state TEXT NOT NULL,                -- Open, Cut, Silent or Ended
    token BIGINT NOT NULL               -- names the last commit: it fences off a stale writer, and tells a retry that it succeeded
);

-- The settings in force from each position on, so that a replay gives the same result.
CREATE TABLE track_settings (
    track BIGINT NOT NULL,
    number INTEGER NOT NULL,
    position BIGINT NOT NULL,
    settings TEXT NOT NULL,             -- JSON
    PRIMARY KEY (track, number)
);

-- The sample log. What lies between two chunks is a gap.
CREATE TABLE chunks (
    track BIGINT NOT NULL,
    position BIGINT NOT NULL,           -- counted from the track's first sample
    count INTEGER NOT NULL,
    data BYTEA NOT NULL,                -- see ChunkCodec
    PRIMARY KEY (track, position)
);

-- Further analyses of a session's samples.
CREATE TABLE analyses (
    session TEXT NOT NULL,
    id TEXT NOT NULL,                   -- sorts by the time of making
    created_at BIGINT NOT NULL,
    settings TEXT NOT NULL,             -- JSON
    report TEXT NOT NULL,               -- JSON, with the version that made it
    PRIMARY KEY (session, id)
);

CREATE TABLE events (
    session TEXT NOT NULL,
    sequence BIGINT NOT NULL,
    type TEXT NOT NULL,
    at BIGINT NOT NULL,
    device TEXT,
    track INTEGER,
    channel TEXT,
    start_seconds DOUBLE PRECISION,
    end_seconds DOUBLE PRECISION,
    message TEXT,
    detail TEXT,                        -- JSON
    PRIMARY KEY (session, sequence)
);

CREATE TABLE wards (
    id TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    kind TEXT NOT NULL                  -- ward or study
);
INSERT INTO wards VALUES ('default', 'Default ward', 'ward');

CREATE TABLE beds (
    ward TEXT NOT NULL,
    id TEXT NOT NULL,
    name TEXT NOT NULL,
    PRIMARY KEY (ward, id)
);

CREATE TABLE people (
    code TEXT PRIMARY KEY,              -- a pseudonym
    ward TEXT NOT NULL,
    created_at BIGINT NOT NULL
);
CREATE INDEX people_by_ward ON people (ward, code);

-- The calibrations in sessions' plans, by person and muscle. A session's rows are rewritten with its plan.
CREATE TABLE calibrations (
    id TEXT PRIMARY KEY,                -- sorts by the time of measuring
    session TEXT NOT NULL,
    person TEXT NOT NULL,
    muscle TEXT NOT NULL,
    muscle_key TEXT NOT NULL,           -- the side and the muscle, in one letter case
    side TEXT,
    calibration TEXT NOT NULL           -- JSON
);
CREATE INDEX calibrations_by_session ON calibrations (session);
CREATE INDEX calibrations_by_person ON calibrations (person, muscle_key, id);

-- Where each known device stands.
CREATE TABLE devices (
    id TEXT PRIMARY KEY,
    ward TEXT NOT NULL,
    bed TEXT
);
