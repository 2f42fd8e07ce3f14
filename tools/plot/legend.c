#include "tools/plot/legend.h"

#include <stdarg.h>
#include <string.h>

#include "core/codec/text.h"
#include "tools/cli/print.h"

/* In pixels. The viewer chooses the font, so a letter's width is a generous guess. */
enum { ROW = 22, PATCH = 12, LINE = 24, LETTER = 7, SPACE = 6, GAP = 16, LONGEST_BAR = 150 };

void legend_add(Legend *legend, Symbol symbol, const uint32_t *colours, size_t colour_count,
                const char *format, ...) {
    LegendEntry *entry = &legend->entries[legend->count++];
    *entry = (LegendEntry){.symbol = symbol, .colours = colours, .colour_count = colour_count};
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(entry->text, sizeof entry->text, format, arguments);
    va_end(arguments);
}

void write_xml_text(FILE *out, const char *text) {
    for (const unsigned char *at = (const unsigned char *)text; *at;) {
        int length = ehl_utf8_length((const char *)at);
        bool is_noncharacter = length == 3 && at[0] == 0xEF && at[1] == 0xBF && at[2] >= 0xBE;
        if (length == 0 || *at < ' ' || is_noncharacter)
            (void)fputs("&#xFFFD;", out);
        else if (strchr("<>&\"'", *at))
            (void)fprintf(out, "&#%d;", *at);
        else
            (void)fwrite(at, 1, (size_t)length, out);
        at += length ? length : 1;
    }
}

static int symbol_width(const LegendEntry *entry) {
    return entry->symbol == SYMBOL_LINE ? LINE : PATCH * (int)entry->colour_count;
}

static void write_label(FILE *out, int x, int middle, const char *text) {
    (void)fprintf(out, "<text x=\"%d\" y=\"%d\">", x + SPACE, middle + 4);
    write_xml_text(out, text);
    (void)fputs("</text>\n", out);
}

static void write_entry(FILE *out, const LegendEntry *entry, int x, int middle) {
    int height = entry->symbol == SYMBOL_LINE ? 3 : PATCH;
    int width = entry->symbol == SYMBOL_LINE ? LINE : PATCH;
    for (int i = 0; i < (int)entry->colour_count; i++)
        (void)fprintf(out, "<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" rx=\"%d\" fill=\"#%06x\"/>\n",
                      x + i * width, middle - height / 2, width, height,
                      entry->symbol == SYMBOL_DISC ? PATCH / 2 : 0, entry->colours[i]);
    write_label(out, x + symbol_width(entry), middle, entry->text);
}

/* To 1, 2 or 5 times a power of ten. */
static double round_down(double most) {
    double power = pow(10, floor(log10(most)));
    return power * (most >= 5 * power ? 5 : most >= 2 * power ? 2 : 1);
}

/* Returns the width that it takes. */
static int write_scale(FILE *out, const View *view) {
    double per_pixel = (view->metres ? view->metres : 1) / view->scale;
    double length = round_down(LONGEST_BAR * per_pixel), bar = length / per_pixel;
    char text[64];
    if (view->metres)
        (void)snprintf(text, sizeof text, "%g %s%s", length < 1000 ? length : length / 1000,
                       length < 1000 ? "m" : "km", view->is_sphere ? " north to south" : "");
    else
        (void)snprintf(text, sizeof text, "%g unit%s", length, length == 1 ? "" : "s");
    if (out) {
        (void)fprintf(out, "<g id=\"scale\"><path fill=\"none\" stroke=\"#222\" d=\"M0 %dv7h%.2fv-7\"/>",
                      ROW / 2 - 3, bar);
        write_label(out, (int)bar, ROW / 2, text);
        (void)fputs("</g>\n", out);
    }
    return (int)bar + SPACE + LETTER * (int)strlen(text);
}

int legend_write(FILE *out, const Legend *legend, const View *view, int width) {
    int x = write_scale(out, view) + GAP, y = 0;
    for (const LegendEntry *entry = legend->entries; entry < legend->entries + legend->count; entry++) {
        int needed = symbol_width(entry) + SPACE + LETTER * (int)strlen(entry->text);
        if (x + needed > width) {
            x = 0;
            y += ROW;
        }
        if (out)
            write_entry(out, entry, x, y + ROW / 2);
        x += needed + GAP;
    }
    return y + ROW;
}
