-- Where a walker was every 10 seconds, given GPS fixes a minute apart. A position between two fixes lies on the
-- shortest path, so never in a building or the river, as it might on the straight line.
.load mod_spatialite
WITH RECURSIVE
legs AS (
    SELECT seq, ehl_snap(x, y) AS here, lead(ehl_snap(x, y)) OVER (ORDER BY seq) AS next FROM track
),
ticks(seconds) AS (SELECT 0 UNION ALL SELECT seconds + 10 FROM ticks WHERE seconds < 50)
SELECT second, ST_X(point) AS x, ST_Y(point) AS y
FROM (SELECT (seq - 1) * 60 + seconds AS second, ehl_point_along(here, next, seconds / 60.0) AS point
      FROM legs, ticks
      WHERE next IS NOT NULL)
ORDER BY second;
