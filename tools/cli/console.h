/* What a long command says on stderr: notes, and on a terminal one line of progress. */
#ifndef EHL_TOOLS_CLI_CONSOLE_H
#define EHL_TOOLS_CLI_CONSOLE_H

#include <stdbool.h>

typedef struct {
    bool quiet, shows_progress;
    double started, last_drawn;
    char stage[32]; /* the one on screen; empty when the line is clear */
} Console;

Console console_start(bool quiet);

double console_seconds(const Console *console);

/* Cheap enough to call for every item. `done` is the stage's share, from 0 to 1. */
void console_progress(Console *console, const char *stage, double done);

/* Takes the progress line off the screen. */
void console_clear(Console *console);

/* One line. A quiet console prints only warnings. */
void console_note(Console *console, bool warning, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

#endif
