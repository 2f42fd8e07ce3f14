#include "ext/values/failure.h"

EhlStatus ehl_query_outcome(const EhlReader *reader, EhlStatus status, EhlError *error) {
    if (!ehl_failed(status))
        return status;
    ehl_describe(error, "%s", ehl_query_message(reader->query));
    ehl_blame_index(reader->entry.name, status, error);
    return status;
}

/* Of the character that starts here; 0 if none does. */
static int utf8_length(const unsigned char *at) {
    if (at[0] < 0x80)
        return 1;
    if (at[0] < 0xC2 || at[0] > 0xF4)
        return 0;
    /* The second byte's range shuts out overlong forms, surrogates, and what lies past U+10FFFF. */
    int low = at[0] == 0xE0 ? 0xA0 : at[0] == 0xF0 ? 0x90 : 0x80;
    int high = at[0] == 0xED ? 0x9F : at[0] == 0xF4 ? 0x8F : 0xBF;
    if (at[1] < low || at[1] > high)
        return 0;
    int length = at[0] < 0xE0 ? 2 : at[0] < 0xF0 ? 3 : 4;
    for (int i = 2; i < length; i++)
        if ((at[i] & 0xC0) != 0x80)
            return 0;
    return length;
}

/* Messages quote stored and passed text, cut short. Bindings fail on what they cannot decode, and terminals
 * obey control characters. */
static void make_printable(char *message) {
    for (unsigned char *at = (unsigned char *)message; *at;) {
        int length = utf8_length(at);
        if (length == 0 || *at < ' ')
            *at++ = '?';
        else
            at += length;
    }
}

int ehl_failure_finish(EhlConnection *connection, const char *function, EhlStatus status, EhlError *error) {
    int lock_code = connection->error_code;
    connection->error_code = 0;
    if (status == EHL_NO_MEMORY)
        return SQLITE_NOMEM;
    EhlError cause = *error;
    ehl_describe(error, "%s: %s", function, cause.message);
    make_printable(error->message);
    if (status == EHL_INTERRUPTED)
        return SQLITE_INTERRUPT;
    /* Damage is not SQLITE_CORRUPT, which would bar the rest of the user's transaction from writing. */
    return status == EHL_IO && lock_code ? lock_code : SQLITE_ERROR;
}
