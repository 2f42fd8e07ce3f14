/* The commands. Each takes the words from its own name onwards, and returns the exit status. */
#ifndef EHL_TOOLS_CLI_COMMANDS_H
#define EHL_TOOLS_CLI_COMMANDS_H

int command_build(int argc, char **argv);
int command_info(int argc, char **argv);
int command_route(int argc, char **argv);
int command_plot(int argc, char **argv);
int command_bench(int argc, char **argv);
int command_check(int argc, char **argv);
int command_drop(int argc, char **argv);

#endif
