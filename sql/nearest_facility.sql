-- Each home's nearest facility on foot. The LEFT JOIN keeps homes that can reach none.
SELECT h.name AS home, f.name AS facility, round(n.distance, 1) AS walk
FROM homes h
LEFT JOIN ehl_nearest('SELECT id, x, y FROM homes', 'SELECT id, x, y FROM facilities', 1) n
    ON n.source = h.id
LEFT JOIN facilities f ON f.id = n.target
ORDER BY h.id;
