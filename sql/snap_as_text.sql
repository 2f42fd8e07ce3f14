-- Move GPS fixes out of buildings so that they stay out once saved as text. ehl_snap puts a point right on a wall,
-- and text with six decimals, such as SpatiaLite's AsText writes, then rounds it back inside half the time.
.load mod_spatialite
SELECT seq, point, ehl_is_free(point) AS is_free
FROM (SELECT seq, AsText(ehl_snap_rounded(x, y, 6)) AS point FROM track WHERE NOT ehl_is_free(x, y));
