/* The words of a picture: its heading, its key and its scale. */
#ifndef EHL_TOOLS_PLOT_LEGEND_H
#define EHL_TOOLS_PLOT_LEGEND_H

#include <stdint.h>
#include <stdio.h>

#include "tools/plot/view.h"

typedef enum { SYMBOL_NONE, SYMBOL_PATCH, SYMBOL_DISC, SYMBOL_LINE } Symbol;

typedef struct {
    Symbol symbol;
    const uint32_t *colours; /* patches side by side; a disc or a line takes one */
    size_t colour_count;
    char text[96];
} LegendEntry;

/* One entry for each layer at most. */
typedef struct {
    LegendEntry entries[6];
    size_t count;
} Legend;

void legend_add(Legend *legend, Symbol symbol, const uint32_t *colours, size_t colour_count,
                const char *format, ...) __attribute__((format(printf, 5, 6)));

/* Writes the scale and the entries in rows `width` wide, from (0, 0) down, and returns their height. With a
 * NULL `out` it only measures. */
int legend_write(FILE *out, const Legend *legend, const View *view, int width);

/* Any bytes as XML text. Those that XML cannot hold become U+FFFD. */
void write_xml_text(FILE *out, const char *text);

#endif
