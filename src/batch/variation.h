/* One key of a scene, and the values that a sweep gives it. */
#pragma once

#include "scene/section.h"

typedef struct {
    UrSectionName section;
    const UrParameter *parameter;
    char *name; /* "section.key", tidied */
    char **values;
    size_t count;
} UrVariation;

/* From "section.key=values". */
UrVariation *ur_variation_parse(const char *text, GError **error);
void ur_variation_free(UrVariation *variation);

/* Its CSV columns: one, or three for a position or a size. Values are as the scene holds them. */
void ur_variation_add_headings(const UrVariation *variation, GString *csv);
void ur_variation_add_fields(const UrVariation *variation, const UrScene *scene, GString *csv);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(UrVariation, ur_variation_free)
