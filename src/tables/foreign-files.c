#include "tables/foreign-files.h"

#include <glib/gi18n.h>
#include <stdbool.h>
#include <string.h>

static const char picture[] =
    N_("this is a picture, not text. Type its numbers into a text or CSV file.");
static const char document[] =
    N_("this is a formatted document, not plain text. Copy its table into a text or CSV file.");

#define ZIP "PK\3\4"
#define COMPOUND_FILE "\xd0\xcf\x11\xe0"

/* File signatures; the first match wins. A ZIP archive holds its members' names uncompressed. */
static const struct {
    const char *start;
    const char *within; /* NULL if the start is enough */
    const char *advice;
} formats[] = {
    {ZIP, "opendocument.spreadsheet",
     N_("this is an OpenDocument spreadsheet (ods), not text. Save the sheet as CSV.")},
    {ZIP, "opendocument.text", document},
    {ZIP, "word/", document},
    {ZIP, "xl/", N_("this is an Excel spreadsheet (xlsx), not text. Save the sheet as CSV.")},
    {ZIP, NULL,
     N_("this is a ZIP archive or a spreadsheet, not text. Unpack it, or save the sheet as CSV.")},
    {COMPOUND_FILE, NULL,
     N_("this is an Excel spreadsheet (xls) or another Office file, not text. Save the table as "
        "CSV.")},
    {"%PDF-", NULL,
     N_("this is a PDF document, not text. Copy its table into a text or CSV file.")},
    {"{\\rtf", NULL, document},
    {"\x89PNG", NULL, picture},
    {"\xff\xd8\xff", NULL, picture},
    {"GIF87a", NULL, picture},
    {"GIF89a", NULL, picture},
    {"RIFF", "WEBPVP8", picture},
    {"<", "<svg", picture},
};

static bool has_at(const char *bytes, size_t size, size_t offset, const char *mark, size_t length)
{
    return size >= offset + length && memcmp(bytes + offset, mark, length) == 0;
}

/* TIFF, BMP, HEIF and AVIF, whose signatures hold zero bytes or do not begin the file. */
static bool is_other_picture(const char *bytes, size_t size)
{
    return has_at(bytes, size, 0, "II*\0", 4) || has_at(bytes, size, 0, "MM\0*", 4) ||
           (has_at(bytes, size, 0, "BM", 2) && has_at(bytes, size, 6, "\0\0\0\0", 4)) ||
           has_at(bytes, size, 4, "ftyphei", 7) || has_at(bytes, size, 4, "ftypmif1", 8) ||
           has_at(bytes, size, 4, "ftypavif", 8);
}

const char *ur_foreign_file_advice(const char *bytes, size_t size)
{
    for (size_t i = 0; i < G_N_ELEMENTS(formats); i++) {
        const char *start = formats[i].start, *within = formats[i].within;
        if (has_at(bytes, size, 0, start, strlen(start)) &&
            (!within || memmem(bytes, size, within, strlen(within))))
            return _(formats[i].advice);
    }
    return is_other_picture(bytes, size) ? _(picture) : NULL;
}
