#include "tools/cli/signals.h"

#include <signal.h>
#include <stddef.h>

static volatile sig_atomic_t noted;

static void note(int number) {
    noted = number;
}

void signals_defer(void) {
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP};
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++) {
        struct sigaction before, action = {.sa_handler = note, .sa_flags = SA_RESTART};
        /* What nohup has switched off stays off. */
        if (sigaction(numbers[i], NULL, &before) == 0 && before.sa_handler != SIG_IGN)
            sigaction(numbers[i], &action, NULL);
    }
    (void)signal(SIGXFSZ, SIG_IGN);
}

bool signals_pending(void) {
    return noted != 0;
}

void signals_deliver(void) {
    if (!noted)
        return;
    (void)signal(noted, SIG_DFL);
    (void)raise(noted);
}
