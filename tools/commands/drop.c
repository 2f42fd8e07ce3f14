/* `ehl drop` */
#include "tools/cli/commands.h"
#include "tools/cli/options.h"
#include "tools/cli/print.h"
#include "tools/cli/signals.h"
#include "tools/database/database.h"
#include "tools/database/writer.h"

int command_drop(int argc, char **argv) {
    Destination destination = {.wait_seconds = DATABASE_WAIT_SECONDS, .stop = signals_pending};
    const Operand operands[] = {{"DB", read_text, &destination.path}, {0}};
    const Option options[] = {
        option_name(&destination.name),
        {"wait", "SECONDS", "how long to wait for a locked DB (" VALUE_TEXT(DATABASE_WAIT_SECONDS) ")",
         read_non_negative, &destination.wait_seconds},
        {0},
    };
    const Usage usage = {"drop",
                         "Removes an index from DB, and the ehl_* tables with the last one. The file keeps\n"
                         "its size until you run VACUUM.",
                         operands, options};
    int exit_status = 0;
    if (!options_parse(&usage, argc, argv, &exit_status))
        return exit_status;
    EhlError error;
    signals_defer();
    exit_status = exit_status_of(writer_drop(&destination, &error), &error);
    if (exit_status)
        signals_deliver();
    return exit_status;
}
