/* Ctrl-C and its kin. Until a command starts to write there is nothing to undo, and they end it at once. */
#ifndef EHL_TOOLS_CLI_SIGNALS_H
#define EHL_TOOLS_CLI_SIGNALS_H

#include <stdbool.h>

/* From now on SIGINT, SIGTERM and SIGHUP are only noted, and a file-size limit makes a write fail instead
 * of ending the process. */
void signals_defer(void);

bool signals_pending(void);

/* If a signal was noted, ends the process by it, so that a calling shell stops too. */
void signals_deliver(void);

#endif
