-- Route round today's closures, which live in a table. The index stays as it is.
DROP TABLE IF EXISTS closures;
CREATE TABLE closures (reason TEXT, geom, until TEXT);
INSERT INTO closures VALUES
    ('South bridge', 'LINESTRING(340 70, 340 100)', date('now', '+3 days')),
    ('Street party', 'POLYGON((215 180, 258 180, 258 200, 215 200, 215 180))', date('now')),
    ('North bridge', 'LINESTRING(296 265, 296 290)', date('now', '-1 day'));

-- ehl_collect makes one geometry of the rows, or NULL of none, which closes nothing.
WITH today(map) AS (SELECT ehl_avoiding(ehl_collect(geom)) FROM closures WHERE until >= date('now'))
SELECT h.name AS home,
       round(ehl_distance(h.x, h.y, f.x, f.y), 1) AS usual,
       round(ehl_distance(today.map, h.x, h.y, f.x, f.y), 1) AS today
FROM today, homes h, facilities f
WHERE f.name = 'Boathouse'
ORDER BY h.id;
