/* Recognises binary files, such as spreadsheets and pictures, that are given as tables. */
#pragma once

#include <stddef.h>

/* How much of a file's start is needed to recognise it. */
enum { UR_FOREIGN_FILE_BYTES = 65536 };

/* What the file is and what to do instead, to follow its name; or NULL if it may be a table. */
const char *ur_foreign_file_advice(const char *bytes, size_t size);
