#include <math.h>
#include <stdint.h>

#include "tables/curve-file.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(UrCurveFile) curve =
        ur_curve_file_parse((const char *)bytes, size, "curve.txt", &error);
    g_assert(curve ? !error && curve->count >= 2 : g_utf8_validate(error->message, -1, NULL));
    for (size_t n = 0; curve && n < curve->count; n++) {
        g_assert(curve->hz[n] > (n > 0 ? curve->hz[n - 1] : 0));
        g_assert(isfinite(curve->hz[n] + curve->db[n] + (curve->degrees ? curve->degrees[n] : 0)));
    }
    return 0;
}
