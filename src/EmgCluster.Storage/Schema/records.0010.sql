-- A further analysis's report, as PackedReport compresses it. The column report is then empty; earlier rows keep their JSON there.

ALTER TABLE analyses ADD COLUMN packed_report BYTEA;
