/* The query object's life. */
#include <stdlib.h>

#include "core/query/end.h"

EhlStatus ehl_query_new(EhlIndex *index, const EhlSource *source, EhlQuery **query, EhlError *error) {
    size_t column = index->header.summary.corners + EHL_JOIN_OVERRUN;
    size_t points = 2 * ((size_t)index->header.longest_path + 1);
    EhlQuery *made = calloc(1, sizeof *made + points * sizeof(EhlPoint) + column * EHL_CANDIDATE_BYTES);
    *query = made;
    if (!made)
        return ehl_no_memory(error);
    made->index = index;
    made->source = *source;
    made->path = (EhlPoint *)(made + 1);
    made->keys = (uint64_t *)(made->path + points);
    uint32_t *columns = (uint32_t *)(made->keys + column);
    made->candidates = (EhlCandidates){columns, columns + column};
    ehl_query_use_kernel(made, ehl_kernel_default());
    return EHL_OK;
}

void ehl_query_free(EhlQuery *query) {
    free(query);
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

EhlStatus ehl_query_is_free(EhlQuery *query, EhlPoint point, bool *is_free) {
    EhlEnd end;
    EhlStatus status = ehl_end_place(query, point, &end);
    *is_free = status == EHL_OK;
    return ehl_failed(status) ? status : EHL_OK;
}
