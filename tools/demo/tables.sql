-- Points in the made-up town of town.wkt, in metres.

CREATE TABLE homes (id INTEGER PRIMARY KEY, name TEXT, x REAL, y REAL);
INSERT INTO homes (name, x, y) VALUES
    ('West Court', 56, 300), ('Church Lane', 200, 282), ('Market Row', 62, 170), ('Mill Yard', 64, 100),
    ('South Court', 146, 58), ('Quayside', 306, 170), ('Upper Terrace', 420, 296),
    ('Lower Terrace', 400, 212), ('East Corner', 548, 290), ('Fort Gate', 424, 62);

CREATE TABLE facilities (id INTEGER PRIMARY KEY, name TEXT, x REAL, y REAL);
INSERT INTO facilities (name, x, y) VALUES
    ('Market', 170, 200), ('School', 244, 312), ('Clinic', 250, 70), ('Boathouse', 470, 124),
    ('Station', 584, 230);

-- A walk from the market to the boathouse. As with real GPS fixes, some land in buildings or the river.
CREATE TABLE track (seq INTEGER PRIMARY KEY, x REAL, y REAL);
INSERT INTO track (x, y) VALUES
    (170, 200), (196, 192), (212, 183), (232, 178), (244, 150), (270, 136), (280, 112), (304, 92),
    (336, 84), (355, 96), (380, 100), (412, 108), (440, 116), (470, 124);

CREATE TABLE trips (x1 REAL, y1 REAL, x2 REAL, y2 REAL);
INSERT INTO trips SELECT h.x, h.y, f.x, f.y FROM homes h, facilities f ORDER BY h.id, f.id;
