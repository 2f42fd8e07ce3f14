#!/usr/bin/env node
// The `ehl` command.
"use strict";
const { spawnSync } = require("node:child_process");
const path = require("node:path");
const { getLoadablePath } = require("./index.js");

const tool = path.join(path.dirname(getLoadablePath()), "bin", "ehl");
const done = spawnSync(tool, process.argv.slice(2), { stdio: "inherit" });
if (done.error)
    console.error(`ehl: the command runs only on Linux (${done.error.message})`);
if (done.signal)
    process.kill(process.pid, done.signal);
process.exitCode = done.status ?? 1;
