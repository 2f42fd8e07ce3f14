-- The length of a GPS track whose fixes may lie in buildings or water. Each fix moves to the nearest point
-- that can be reached from the one before, so that none ends up in a closed courtyard.
WITH RECURSIVE
fixes AS (
    SELECT row_number() OVER (ORDER BY seq) AS n, 'POINT(' || x || ' ' || y || ')' AS point
    FROM track
    WHERE x IS NOT NULL AND y IS NOT NULL
),
walk(n, here, previous) AS (
    SELECT n, ehl_snap(point), NULL FROM fixes WHERE n = 1
    UNION ALL
    SELECT f.n, ehl_snap_reachable(w.here, f.point), w.here FROM walk w JOIN fixes f ON f.n = w.n + 1
)
SELECT count(*) AS fixes, round(total(ehl_distance(previous, here)), 1) AS length
FROM walk;
