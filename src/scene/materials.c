#include "scene/materials.h"

#include <glib/gi18n.h>

/* docs/simulation.md names the source. It starts at 125 Hz and for some rows ends at 4 kHz; the
 * nearest value is repeated for the bands that it lacks. */
static const UrMaterial MATERIALS[] = {
    {"concrete", N_("Smooth concrete"), {0.01, 0.01, 0.01, 0.02, 0.02, 0.02, 0.05, 0.05}},
    {"brick", N_("Rendered brickwork"), {0.01, 0.01, 0.02, 0.02, 0.03, 0.03, 0.04, 0.04}},
    {"ceramic-tile", N_("Ceramic tiles"), {0.01, 0.01, 0.01, 0.01, 0.02, 0.02, 0.02, 0.02}},
    {"plasterboard", N_("Plasterboard wall"), {0.15, 0.15, 0.10, 0.06, 0.04, 0.04, 0.05, 0.05}},
    {"glass", N_("Glass, 3 mm"), {0.08, 0.08, 0.04, 0.03, 0.03, 0.02, 0.02, 0.02}},
    {"plywood", N_("Thin plywood panels"), {0.42, 0.42, 0.21, 0.10, 0.08, 0.06, 0.06, 0.06}},
    {"wood", N_("Wooden boards on studs"), {0.18, 0.18, 0.12, 0.10, 0.09, 0.08, 0.07, 0.07}},
    {"linoleum", N_("Linoleum on concrete"), {0.02, 0.02, 0.03, 0.03, 0.03, 0.03, 0.02, 0.02}},
    {"thin-carpet", N_("Thin carpet"), {0.02, 0.02, 0.04, 0.08, 0.20, 0.35, 0.40, 0.40}},
    {"carpet", N_("Pile carpet on felt"), {0.08, 0.08, 0.08, 0.30, 0.60, 0.75, 0.80, 0.80}},
    {"curtain", N_("Draped cotton curtains"), {0.30, 0.30, 0.45, 0.65, 0.56, 0.59, 0.71, 0.71}},
    {"ceiling-tile",
     N_("Fissured ceiling tiles"),
     {0.49, 0.49, 0.53, 0.53, 0.75, 0.92, 0.99, 0.99}},
    {"mineral-wool", N_("Mineral wool, 50 mm"), {0.22, 0.22, 0.60, 0.92, 0.90, 0.88, 0.88, 0.88}},
};

const UrMaterial *ur_materials(size_t *count)
{
    *count = G_N_ELEMENTS(MATERIALS);
    return MATERIALS;
}
