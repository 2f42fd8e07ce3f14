#include "tools/cli/console.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "core/geometry/point.h"

#define REDRAW_SECONDS 0.1

static const char full_bar[] = "####################";
enum { BAR_WIDTH = sizeof full_bar - 1, LINE_WIDTH = 68 };

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
}

Console console_start(bool quiet) {
    return (Console){.quiet = quiet, .shows_progress = !quiet && isatty(STDERR_FILENO), .started = now()};
}

double console_seconds(const Console *console) {
    return now() - console->started;
}

/* Carriage returns and spaces only, which every terminal understands. */
void console_progress(Console *console, const char *stage, double done) {
    if (!console->shows_progress)
        return;
    double seconds = console_seconds(console);
    bool same_stage = strncmp(console->stage, stage, sizeof console->stage - 1) == 0;
    if (same_stage && seconds - console->last_drawn < REDRAW_SECONDS)
        return;
    console->last_drawn = seconds;
    (void)snprintf(console->stage, sizeof console->stage, "%s", stage);
    done = ehl_min(ehl_max(done, 0), 1);
    (void)fprintf(stderr, "\r%-31s [%-*.*s] %3.0f%% %4.0f s", console->stage, BAR_WIDTH,
                  (int)(done * BAR_WIDTH), full_bar, done * 100, seconds);
}

void console_clear(Console *console) {
    if (console->stage[0])
        (void)fprintf(stderr, "\r%*s\r", LINE_WIDTH, "");
    console->stage[0] = '\0';
}

void console_note(Console *console, bool warning, const char *format, ...) {
    if (console->quiet && !warning)
        return;
    console_clear(console);
    va_list arguments;
    va_start(arguments, format);
    (void)fputs(warning ? "warning: " : "", stderr);
    (void)vfprintf(stderr, format, arguments);
    (void)fputc('\n', stderr);
    va_end(arguments);
}
