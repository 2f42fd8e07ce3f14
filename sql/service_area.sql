-- All the ground within a walk of 150 m of each facility, as polygons, and the homes that lie in it.
.load mod_spatialite
DROP TABLE IF EXISTS service_areas;
CREATE TABLE service_areas (facility TEXT, geometry BLOB);
INSERT INTO service_areas SELECT name, ehl_reach(x, y, 150) FROM facilities;

SELECT facility, round(ST_Area(geometry)) AS square_metres,
       (SELECT count(*) FROM homes WHERE ST_Covers(geometry, MakePoint(x, y)) = 1) AS homes
FROM service_areas;
