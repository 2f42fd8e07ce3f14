-- Log the queries that an application answers, then spend the index's memory where they fall.
CREATE TABLE IF NOT EXISTS query_log (x1 REAL, y1 REAL, x2 REAL, y2 REAL);

-- The application runs this with its own points in place of the SELECT, and gets the distance back.
INSERT INTO query_log
SELECT x1, y1, x2, y2 FROM trips WHERE x1 < 250 AND x2 < 250
RETURNING round(ehl_distance(x1, y1, x2, y2), 1) AS distance;

DROP TABLE IF EXISTS workload;
CREATE TABLE workload AS
SELECT x1, y1, x2, y2, count(*) AS weight FROM query_log GROUP BY x1, y1, x2, y2;

-- Then rebuild. Open connections go over to the new index by themselves.
-- $ ehl build tools/demo/town.wkt build/demo.db --boundary tools/demo/boundary.wkt --workload workload
