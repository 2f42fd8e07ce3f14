/* Workloads as CSV and as scenarios. */
#include "tests/fuzz/input_text.h"
#include "tools/builder/workload/trip_text.h"

static void parse(const char *text, EhlError *error) {
    Trips trips = {0};
    (void)trip_text_read(text, false, &trips, error);
    free(trips.items);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    return fuzz_text(data, size, parse);
}
