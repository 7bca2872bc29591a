-- What only PostgreSQL has: Orleans' cluster membership, and storage settings.

-- Samples hardly compress by general means, and trying costs more than writing them.
ALTER TABLE chunks ALTER COLUMN data SET STORAGE EXTERNAL;
ALTER TABLE grain_states ALTER COLUMN payload SET STORAGE EXTERNAL;
ALTER TABLE track_cursors SET (fillfactor = 50);

CREATE TABLE clusters (
    id TEXT PRIMARY KEY,
    version INTEGER NOT NULL
);

CREATE TABLE silos (
    cluster TEXT NOT NULL,
    address TEXT NOT NULL,
    port INTEGER NOT NULL,
    generation INTEGER NOT NULL,
    name TEXT NOT NULL,
    host TEXT NOT NULL,
    status INTEGER NOT NULL,            -- Orleans' SiloStatus: 3 is active
    client_port INTEGER,
    suspicions TEXT,
    started_at TIMESTAMPTZ NOT NULL,
    alive_at TIMESTAMPTZ NOT NULL,
    PRIMARY KEY (cluster, address, port, generation)
);

CREATE VIEW silo_rows AS
SELECT cluster, address AS Address, port AS Port, generation AS Generation, name AS SiloName, host AS HostName, status AS Status,
    client_port AS ProxyPort, suspicions AS SuspectTimes, started_at AS StartTime, alive_at AS IAmAliveTime
FROM silos;

-- A change to a silo's row takes the cluster's next version in the same statement, or changes nothing.
INSERT INTO OrleansQuery VALUES
('InsertMembershipVersionKey', $$
    WITH made AS (INSERT INTO clusters VALUES (@DeploymentId, 0) ON CONFLICT DO NOTHING RETURNING 1)
    SELECT count(*)::integer FROM made$$),
('InsertMembershipKey', $$
    WITH turn AS (
        UPDATE clusters SET version = version + 1
        WHERE id = @DeploymentId AND version = @Version
            AND NOT EXISTS (SELECT FROM silos WHERE (cluster, address, port, generation) = (@DeploymentId, @Address, @Port, @Generation))
        RETURNING id),
    made AS (
        INSERT INTO silos
        SELECT id, @Address, @Port, @Generation, @SiloName, @HostName, @Status, @ProxyPort, NULL, @StartTime, @IAmAliveTime FROM turn
        RETURNING 1)
    SELECT count(*)::integer FROM made$$),
('UpdateMembershipKey', $$
    WITH turn AS (
        UPDATE clusters SET version = version + 1
        WHERE id = @DeploymentId AND version = @Version
            AND EXISTS (SELECT FROM silos WHERE (cluster, address, port, generation) = (@DeploymentId, @Address, @Port, @Generation))
        RETURNING id),
    changed AS (
        UPDATE silos SET status = @Status, suspicions = @SuspectTimes, alive_at = GREATEST(alive_at, @IAmAliveTime) FROM turn
        WHERE (cluster, address, port, generation) = (turn.id, @Address, @Port, @Generation)
        RETURNING 1)
    SELECT count(*)::integer FROM changed$$),
('UpdateIAmAlivetimeKey', $$
    UPDATE silos SET alive_at = @IAmAliveTime WHERE (cluster, address, port, generation) = (@DeploymentId, @Address, @Port, @Generation)$$),
('MembershipReadRowKey', $$
    SELECT id AS DeploymentId, version AS Version, silo_rows.* FROM clusters
    LEFT JOIN silo_rows ON (cluster, Address, Port, Generation) = (id, @Address, @Port, @Generation)
    WHERE id = @DeploymentId$$),
('MembershipReadAllKey', $$
    SELECT id AS DeploymentId, version AS Version, silo_rows.* FROM clusters LEFT JOIN silo_rows ON cluster = id WHERE id = @DeploymentId$$),
('GatewaysQueryKey', $$
    SELECT Address, ProxyPort, Generation FROM silo_rows WHERE cluster = @DeploymentId AND Status = @Status AND ProxyPort > 0$$),
('CleanupDefunctSiloEntriesKey', $$
    DELETE FROM silos WHERE cluster = @DeploymentId AND status <> 3 AND alive_at < @IAmAliveTime$$),
('DeleteMembershipTableEntriesKey', $$
    WITH gone AS (DELETE FROM silos WHERE cluster = @DeploymentId) DELETE FROM clusters WHERE id = @DeploymentId$$);
