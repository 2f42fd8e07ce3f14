-- An origin-destination table: the walk from every home to every facility.
DROP TABLE IF EXISTS origin_destination;
CREATE TABLE origin_destination AS
SELECT source AS home, target AS facility, distance
FROM ehl_matrix('SELECT id, x, y FROM homes', 'SELECT id, x, y FROM facilities');

SELECT f.name AS facility, count(distance) AS homes_in_reach, round(avg(distance), 1) AS mean_walk
FROM origin_destination JOIN facilities f ON f.id = facility
GROUP BY f.id
ORDER BY mean_walk;
