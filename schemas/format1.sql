-- The tables of storage format 1. docs/storage.md explains them, and docs/format.md the blobs.

-- One row for each index. Every later format keeps id, name and format_version as they are here.
CREATE TABLE IF NOT EXISTS ehl_index (
    id INTEGER PRIMARY KEY,
    name TEXT NOT NULL UNIQUE,
    format_version INTEGER NOT NULL,
    build_id TEXT NOT NULL, -- 16 lower-case hexadecimal digits
    srid INTEGER NOT NULL,
    options TEXT NOT NULL, -- JSON
    budget_bytes INTEGER NOT NULL,
    memory_bytes INTEGER NOT NULL,
    corners INTEGER NOT NULL,
    cells INTEGER NOT NULL,
    regions INTEGER NOT NULL,
    via_labels INTEGER NOT NULL
);

CREATE TABLE IF NOT EXISTS ehl_geometry (
    index_id INTEGER NOT NULL, -- ehl_index.id
    part TEXT NOT NULL, -- header, vertices, triangles, raster or walls
    number INTEGER NOT NULL,
    data BLOB NOT NULL,
    PRIMARY KEY (index_id, part, number)
);

CREATE TABLE IF NOT EXISTS ehl_hubs (
    index_id INTEGER NOT NULL,
    part TEXT NOT NULL, -- hub_labels
    number INTEGER NOT NULL,
    data BLOB NOT NULL,
    PRIMARY KEY (index_id, part, number)
);

CREATE TABLE IF NOT EXISTS ehl_cells (
    index_id INTEGER NOT NULL,
    part TEXT NOT NULL, -- cells, directory or workload
    number INTEGER NOT NULL,
    data BLOB NOT NULL,
    PRIMARY KEY (index_id, part, number)
);

CREATE TABLE IF NOT EXISTS ehl_regions (
    index_id INTEGER NOT NULL,
    part TEXT NOT NULL, -- region
    number INTEGER NOT NULL,
    data BLOB NOT NULL,
    PRIMARY KEY (index_id, part, number)
);
