-- Paths as a layer for QGIS. A table, unlike a view, can be read without the extension.
DROP TABLE IF EXISTS routes;
CREATE TABLE routes (home TEXT, facility TEXT, distance REAL, geometry BLOB);
INSERT INTO routes
SELECT h.name, f.name, n.distance, ehl_path(h.x, h.y, f.x, f.y)
FROM ehl_nearest('SELECT id, x, y FROM homes', 'SELECT id, x, y FROM facilities', 1) n
JOIN homes h ON h.id = n.source
JOIN facilities f ON f.id = n.target;

SELECT count(*) AS routes FROM routes;

-- Then make a GeoPackage of it, and drag that into QGIS.
-- $ ogr2ogr -overwrite -nln routes -nlt LINESTRING build/routes.gpkg build/demo.db -sql "SELECT * FROM routes"
