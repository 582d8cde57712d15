/* A row that shows one audio file and lets the user choose it. It emits "chosen". */
#pragma once

#include <adwaita.h>

#define UR_TYPE_FILE_ROW (ur_file_row_get_type())
G_DECLARE_FINAL_TYPE(UrFileRow, ur_file_row, UR, FILE_ROW, AdwActionRow)

/* Makes it ask for a WAV file to write, and suggest this name. */
void ur_file_row_ask_to_save(UrFileRow *self, const char *name);

/* NULL until one is chosen. */
const char *ur_file_row_path(UrFileRow *self);
void ur_file_row_set_path(UrFileRow *self, const char *path);
