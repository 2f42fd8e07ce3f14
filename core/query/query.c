/* The query object's life. */
#include <stdlib.h>

#include "core/query/avoid.h"

EhlStatus ehl_query_new(EhlIndex *index, const EhlSource *source, EhlQuery **query, EhlError *error) {
    bool has_regions = index->header.summary.tier == EHL_TIER_REGIONS;
    size_t column = has_regions ? index->header.summary.corners + EHL_JOIN_OVERRUN : 0;
    size_t points = 2 * ((size_t)index->header.longest_path + 1);
    EhlQuery *made = calloc(1, sizeof *made + sizeof(EhlWorkspace) + points * sizeof(EhlPoint) +
                                   column * EHL_CANDIDATE_BYTES);
    *query = made;
    if (!made)
        return ehl_no_memory(error);
    made->index = index;
    made->source = *source;
    made->is_direct = has_regions;
    made->work = (EhlWorkspace *)(made + 1);
    made->path = (EhlPoint *)(made->work + 1);
    made->keys = (uint64_t *)(made->path + points);
    uint32_t *columns = (uint32_t *)(made->keys + column);
    made->candidates = (EhlCandidates){columns, columns + column};
    ehl_query_use_kernel(made, ehl_kernel_default());
    return EHL_OK;
}

static void free_workspace(EhlWorkspace *work) {
    ehl_search_free(&work->search);
    free(work->source.items);
    ehl_goal_free(&work->goal);
    ehl_outline_free(&work->source_outline);
    ehl_outline_free(&work->goal_outline);
    free(work->path.items);
    free(work->pockets);
    ehl_flood_free(&work->flood);
    free(work->components.items);
    free(work->area_vertices.items);
    ehl_overlay_free(work->spare);
}

void ehl_query_free(EhlQuery *query) {
    if (query && query->is_derived)
        ehl_avoid_free(query);
    else if (query)
        free_workspace(query->work);
    free(query);
}

void ehl_query_set_interrupt(EhlQuery *query, bool (*is_interrupted)(void *context), void *context) {
    query->work->interrupt = (EhlInterrupt){is_interrupted, context};
}

void ehl_query_set_clearance(EhlQuery *query, double clearance) {
    query->work->clearance = clearance;
}

const char *ehl_query_message(const EhlQuery *query) {
    return query->error.message;
}

bool ehl_query_use_kernel(EhlQuery *query, EhlKernel kernel) {
    const EhlKernelCode *code = ehl_kernel_code(kernel);
    if (code)
        query->kernel = *code;
    return code != NULL;
}
