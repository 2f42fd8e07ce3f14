"use strict";
const fs = require("node:fs");
const path = require("node:path");

function getLoadablePath() {
    const platform = `${process.platform}-${process.arch}`;
    const file = path.join(__dirname, platform, process.platform === "win32" ? "ehl.dll" : "ehl.so");
    if (!fs.existsSync(file)) {
        const folders = fs.readdirSync(__dirname, { withFileTypes: true }).filter((entry) => entry.isDirectory());
        throw new Error(`this ehl package is for ${folders.map((entry) => entry.name).join(" and ")}, ` +
                        `not ${platform}`);
    }
    return file;
}

function load(db) {
    db.loadExtension(getLoadablePath());
}

module.exports = { getLoadablePath, load };
