-- The walk from each home to the water. A polygon stands for its nearest free point, so the walk ends on its edge.
DROP TABLE IF EXISTS water;
CREATE TABLE water (name TEXT, geom);
INSERT INTO water VALUES
    ('Pond', 'POLYGON((413.8 164.1, 422.2 146, 444.9 137.1, 466.5 142.7, 486.8 132.2, 508.8 139.8, 513 159.4,
                       498.3 176.8, 472 178.3, 452.2 190.7, 426.2 184, 413.8 164.1))'),
    ('Fountain', 'POLYGON((159.7 192.6, 152.6 199.7, 142.9 197.1, 140.3 187.4, 147.4 180.3, 157.1 182.9,
                           159.7 192.6))');

SELECT h.name AS home, w.name AS water, round(n.distance, 1) AS walk,
       ehl_path_wkt('POINT(' || h.x || ' ' || h.y || ')', w.geom) AS path
FROM ehl_nearest('SELECT id, x, y FROM homes', 'SELECT rowid, geom FROM water', 1) n
JOIN homes h ON h.id = n.source
JOIN water w ON w.rowid = n.target;
