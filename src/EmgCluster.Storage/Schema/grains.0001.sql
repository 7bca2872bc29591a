-- Orleans' ADO.NET persistence: pipeline checkpoints and stream subscriptions. One text serves SQLite and PostgreSQL.
-- Orleans fixes the name OrleansQuery, its keys, and the parameters and result columns of each query.

CREATE TABLE OrleansQuery (
    QueryKey TEXT PRIMARY KEY,
    QueryText TEXT NOT NULL
);

CREATE TABLE grain_states (
    kind TEXT NOT NULL,
    key_high BIGINT NOT NULL,
    key_low BIGINT NOT NULL,
    key_text TEXT NOT NULL,
    version INTEGER NOT NULL,
    payload BYTEA,
    PRIMARY KEY (kind, key_high, key_low, key_text)
);

-- Each is one statement, so it needs no transaction, and racing first writes meet the primary key. No row back means a conflict.
INSERT INTO OrleansQuery VALUES
('WriteToStorageKey', '
    INSERT INTO grain_states
    VALUES (@GrainTypeString, @GrainIdN0, @GrainIdN1, COALESCE(@GrainIdExtensionString, ''''), COALESCE(@GrainStateVersion, 0) + 1, @PayloadBinary)
    ON CONFLICT (kind, key_high, key_low, key_text) DO UPDATE SET version = excluded.version, payload = excluded.payload
    WHERE grain_states.version + 1 = excluded.version
    RETURNING version AS NewGrainStateVersion'),
('ReadFromStorageKey', '
    SELECT payload AS PayloadBinary, version AS Version FROM grain_states
    WHERE kind = @GrainTypeString AND key_high = @GrainIdN0 AND key_low = @GrainIdN1 AND key_text = COALESCE(@GrainIdExtensionString, '''')'),
('ClearStorageKey', '
    UPDATE grain_states SET version = version + 1, payload = NULL
    WHERE kind = @GrainTypeString AND key_high = @GrainIdN0 AND key_low = @GrainIdN1 AND key_text = COALESCE(@GrainIdExtensionString, '''')
        AND version = @GrainStateVersion
    RETURNING version'),
('DeleteStorageKey', '
    DELETE FROM grain_states
    WHERE kind = @GrainTypeString AND key_high = @GrainIdN0 AND key_low = @GrainIdN1 AND key_text = COALESCE(@GrainIdExtensionString, '''')
        AND version = @GrainStateVersion
    RETURNING version + 1');
