-- The five trips that are longest compared with the straight line: where a bridge or a passage would help.
-- The straight line here is for planar coordinates.
SELECT h.name AS home, f.name AS facility,
       round(ehl_distance(h.x, h.y, f.x, f.y) / sqrt(pow(h.x - f.x, 2) + pow(h.y - f.y, 2)), 2) AS detour
FROM homes h, facilities f
ORDER BY detour DESC
LIMIT 5;
