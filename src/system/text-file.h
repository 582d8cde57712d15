/* Text files as people save them. */
#pragma once

#include "core/error.h"

/* UTF-8 with "\n" line ends and plain spaces, from UTF-8, UTF-16 or UTF-32 (with or without a
 * byte-order mark) or Windows-1252. A terminal's colour codes are dropped. Fails on data that is
 * not text. */
char *ur_text_decode(const char *bytes, size_t size, GError **error);

/* Also fails on a file that cannot be read or is past UR_MAX_TEXT_BYTES. Errors name the file. */
char *ur_text_read(const char *path, GError **error);
