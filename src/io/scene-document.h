/* The text of a scene file, line by line, with its comments. GKeyFile would lose line numbers,
 * trailing comments and letter case, and takes the last of two values in silence. */
#pragma once

#include "scene/section.h"

typedef struct {
    size_t number;                /* from 1; 0 for a line added since */
    const UrParameter *parameter; /* NULL for a heading, a comment or a blank line */
    char *head, *value, *tail;    /* which, joined, are the line */
} UrSceneLine;

typedef struct {
    UrSectionName name; /* all NULL for what stands ahead of the first heading */
    GPtrArray *lines;   /* of UrSceneLine, the heading first */
} UrSceneBlock;

typedef struct {
    GPtrArray *blocks; /* of UrSceneBlock; the first is the one with no name */
    GHashTable *keys;  /* from "section.key" to its UrSceneLine */
} UrSceneDocument;

/* Knows every section and key, but reads no value. Errors begin with the line. */
UrSceneDocument *ur_scene_document_parse(const char *text, GError **error);
void ur_scene_document_free(UrSceneDocument *document);
char *ur_scene_document_text(const UrSceneDocument *document);

/* The scene that the document describes, not yet validated. */
UrScene *ur_scene_document_build(const UrSceneDocument *document, const char *folder,
                                 const char *const *overrides, GError **error);

UrSceneLine *ur_scene_document_find(const UrSceneDocument *document, const char *section,
                                    const char *key);
/* Changes the key's line, or adds it, and its section where the table's order puts that. */
void ur_scene_document_set(UrSceneDocument *document, const UrSectionName *section,
                           const UrParameter *parameter, const char *value);
/* Turns a key's line into a comment. */
void ur_scene_document_disable(UrSceneDocument *document, const char *section, const char *key);
/* Removes a section's heading and keys; its comments pass to the block before. */
void ur_scene_document_remove(UrSceneDocument *document, size_t block);

/* Puts "line N: [section] key: " ahead of the message, and returns false. */
bool ur_scene_line_blame(const UrSceneLine *line, const char *section, const char *key,
                         GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(UrSceneDocument, ur_scene_document_free)
