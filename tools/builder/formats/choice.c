#include "tools/builder/formats/choice.h"

#include <strings.h>

EhlStatus choice_add(Candidates *list, const char *table, const char *column, int64_t tag, bool has_polygons,
                     EhlError *error) {
    Candidate candidate = {strdup(table), strdup(column), tag, has_polygons};
    if (candidate.table && candidate.column && EHL_PUSH(*list, candidate))
        return EHL_OK;
    free(candidate.table);
    free(candidate.column);
    return ehl_no_memory(error);
}

bool choice_is_wanted(const char *wanted, const char *table, const char *column) {
    if (!wanted || !ehl_span_starts_with(ehl_span_of(wanted), table))
        return !wanted;
    const char *rest = wanted + strlen(table);
    return !*rest || (*rest == '.' && (!column || strcasecmp(rest + 1, column) == 0));
}

static bool fits(const Candidate *candidate, const char *wanted, bool polygons_only) {
    return choice_is_wanted(wanted, candidate->table, candidate->column) &&
           (candidate->has_polygons || !polygons_only);
}

static size_t count_fitting(const Candidates *list, const char *wanted, bool polygons_only) {
    size_t count = 0;
    for (size_t i = 0; i < list->count; i++)
        count += fits(&list->items[i], wanted, polygons_only);
    return count;
}

/* Walls and passages are as likely to be lines, so nothing speaks for one layer. */
bool choice_needs_polygons(const Candidates *list, const Layer *layer, const Candidate *candidate) {
    return layer->role < ROLE_WALLS && fits(candidate, layer->table, false) &&
           count_fitting(list, layer->table, false) > 1;
}

static void name_fitting(const Candidates *list, const char *wanted, bool polygons_only, EhlText *names) {
    for (size_t i = 0; i < list->count; i++) {
        const Candidate *candidate = &list->items[i];
        if (!fits(candidate, wanted, polygons_only))
            continue;
        ehl_text_print(names, "%s%s", names->count ? ", " : "", candidate->table);
        if (count_fitting(list, candidate->table, polygons_only) > 1)
            ehl_text_print(names, ".%s", candidate->column);
    }
}

EhlStatus choice_make(const Candidates *list, const Layer *layer, const Candidate **chosen, EhlError *error) {
    static const char *const HOW[ROLE_COUNT] = {"--layer", "--boundary FILE:LAYER", "--walls FILE:LAYER",
                                                "--passages FILE:LAYER"};
    const char *wanted = layer->table;
    bool polygons_only = layer->role < ROLE_WALLS && count_fitting(list, wanted, true) > 0;
    size_t count = count_fitting(list, wanted, polygons_only);
    for (*chosen = list->items; count == 1; ++*chosen)
        if (fits(*chosen, wanted, polygons_only))
            return EHL_OK;
    EhlText names = {0};
    name_fitting(list, count ? wanted : NULL, polygons_only, &names);
    if (count)
        ehl_describe(error, "there are several %slayers; choose one with %s: %s",
                     polygons_only ? "polygon " : "", HOW[layer->role], names.items ? names.items : "");
    else if (wanted)
        ehl_describe(error, "there is no layer \"%s\" with geometry; the layers are: %s", wanted,
                     names.items ? names.items : "none");
    else
        ehl_describe(error, "found no layer or table of geometry; name one with %s", HOW[layer->role]);
    free(names.items);
    return EHL_INVALID;
}

void choice_free(Candidates *list) {
    for (size_t i = 0; i < list->count; i++) {
        free(list->items[i].table);
        free(list->items[i].column);
    }
    free(list->items);
    *list = (Candidates){0};
}
