/** The extension's file. Throws if the package holds none for this system. */
export function getLoadablePath(): string;

/** Adds the ehl_* functions to a connection, such as one of better-sqlite3. */
export function load(db: { loadExtension(file: string): unknown }): void;
