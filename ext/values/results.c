#include "ext/values/results.h"

enum { SHORT_BYTES = 4096 };

/* From row to row, SQLite keeps a buffer into which a short value is copied from the stack. A long one, or
 * that of a single call, which has no such buffer, is handed over without troubling SQLite's
 * allocator. */
EhlStatus ehl_result_geometry(sqlite3_context *context, EhlEncoding encoding, const EhlEncodable *geometry,
                              bool is_repeated) {
    char on_stack[SHORT_BYTES];
    size_t room = ehl_encoded_size(encoding, geometry) + 1;
    char *out = room <= sizeof on_stack && is_repeated ? on_stack : malloc(room);
    if (!out)
        return EHL_NO_MEMORY;
    size_t size = ehl_encode(encoding, geometry, out);
    out[size] = '\0';
    sqlite3_destructor_type release = out == on_stack ? SQLITE_TRANSIENT : free; // NOLINT(*-int-to-ptr)
    if (encoding == EHL_AS_SPATIALITE)
        sqlite3_result_blob64(context, out, size, release);
    else /* Given a length, SQLite would not know of the NUL, and would copy the text to add one. */
        sqlite3_result_text(context, out, -1, release);
    return EHL_OK;
}

EhlStatus ehl_result_line(sqlite3_context *context, EhlEncoding encoding, const EhlPoint *points,
                          size_t count, int32_t srid, bool is_repeated) {
    if (encoding != EHL_AS_SPATIALITE || !is_repeated || EHL_LINE_BLOB_BYTES(count) > SHORT_BYTES) {
        EhlEncodable line = {
            EHL_TYPE_LINESTRING, srid, points, count, &(EhlShape){EHL_LINE, 0, (uint32_t)count}, 1};
        return ehl_result_geometry(context, encoding, &line, is_repeated);
    }
    char blob[SHORT_BYTES];
    ehl_encode_line_blob(points, count, srid, blob);
    sqlite3_result_blob(context, blob, (int)EHL_LINE_BLOB_BYTES(count),
                        SQLITE_TRANSIENT); // NOLINT(*-int-to-ptr)
    return EHL_OK;
}
