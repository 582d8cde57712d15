/* Files that people take for tables, but that are no text. */
#pragma once

#include <stddef.h>

/* Enough of a file's start to tell. */
enum { UR_FOREIGN_FILE_BYTES = 65536 };

/* What the file is and what to do instead, to follow its name; or NULL if it may be a table. */
const char *ur_foreign_file_advice(const char *bytes, size_t size);
