#include "core/format/table.h"

EhlTableWriter ehl_table_begin(void *room, uint32_t hub_count, uint32_t label_count) {
    EhlTable *table = room;
    *table = (EhlTable){hub_count, label_count};
    return (EhlTableWriter){.table = table};
}

static uint32_t least_field(uint32_t a, uint32_t b, uint32_t mask) {
    return (a & mask) < (b & mask) ? a & mask : b & mask;
}

/* Returns where the labels start. */
static void *count_label(EhlTableWriter *writer, uint32_t key, double detour) {
    EhlTable *table = writer->table;
    uint32_t *keys = (uint32_t *)(table + 1), *entries = keys + table->hub_count,
             mask = ehl_table_start_mask(table);
    /* Shrinking first and then cutting bits off both round down. The shift drops the float's sign bit. */
    EhlFloatBits bound = {detour > 0 ? (float)(detour * (1 - 0x1p-22)) : 0};
    uint32_t entry = (bound.bits << 1 & ~mask) | writer->labels;
    if (writer->hubs && ehl_key_hub(keys[writer->hubs - 1]) == ehl_key_hub(key)) {
        uint32_t old = keys[--writer->hubs];
        key = (key & ~EHL_KEY_DEPTHS) | least_field(old, key, EHL_DEPTH_MASK << EHL_DEPTH_BITS) |
              least_field(old, key, EHL_DEPTH_MASK);
        entry = least_field(entries[writer->hubs], entry, ~mask) | (entries[writer->hubs] & mask);
    }
    keys[writer->hubs] = key;
    entries[writer->hubs++] = entry;
    entries[writer->hubs] = ++writer->labels;
    return entries + table->hub_count + 1;
}

void ehl_table_add(EhlTableWriter *writer, uint32_t key, double detour, EhlViaLabel label) {
    EhlViaLabel *labels = count_label(writer, key, detour);
    labels[writer->labels - 1] = label;
}

void ehl_table_add_short(EhlTableWriter *writer, uint32_t key, double detour, uint32_t label) {
    uint32_t *labels = count_label(writer, key, detour);
    labels[writer->labels - 1] = label;
}

bool ehl_table_is_sound(const EhlTable *table, uint64_t corners) {
    const uint32_t *keys = ehl_table_keys(table), *entries = ehl_table_entries(table);
    uint32_t mask = ehl_table_start_mask(table);
    unsigned wrong = (entries[0] & mask) != 0 || entries[table->hub_count] != table->label_count;
    for (uint32_t i = 0; i < table->hub_count; i++)
        wrong |= (unsigned)(ehl_key_hub(keys[i]) >= corners) |
                 (unsigned)((entries[i] & mask) >= (entries[i + 1] & mask));
    for (uint32_t i = 1; i < table->hub_count; i++)
        wrong |= ehl_key_hub(keys[i - 1]) >= ehl_key_hub(keys[i]);
    return !wrong;
}
