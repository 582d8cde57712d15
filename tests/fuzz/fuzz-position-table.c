#include <stdint.h>

#include "tables/position-table.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(UrPositionTable) table = ur_position_table_parse(
        (const char *)bytes, size, size % 2 ? "mics.csv" : "table.csv", &error);
    g_assert(table ? !error : g_utf8_validate(error->message, -1, NULL));
    for (UrPointKind kind = UR_SPEAKER; table && kind <= UR_MICROPHONE; kind++)
        for (guint i = 0; i < table->points[kind]->len; i++) {
            const UrTablePoint *point = &g_array_index(table->points[kind], UrTablePoint, i);
            g_assert(isfinite(point->position.x + point->position.y + point->position.z));
            g_assert(ur_position_table_find(table, kind, point->number) == point);
        }
    return 0;
}
