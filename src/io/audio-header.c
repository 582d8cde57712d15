#include "io/audio-header.h"

#include <glib.h>
#include <string.h>
#include <unistd.h>

enum {
    ID3V1_BYTES = 128,
    MAX_PADDING_BYTES = 4096, /* that a program may leave behind the samples */
    MAX_CHUNKS = 4096,
    MAX_PEAK_BYTES = 8 + 8 * 1024,
};

typedef struct {
    int descriptor;
    uint64_t size;
    bool is_big_endian;
    UrAudioHeader header;
    uint64_t peak_size; /* the true one of the PEAK chunk */
} File;

/* Zeros past the end. */
static void read_at(const File *file, uint64_t offset, void *bytes, size_t count)
{
    const ssize_t got =
        offset < file->size ? pread(file->descriptor, bytes, count, (off_t)offset) : 0;
    memset((char *)bytes + MAX(got, 0), 0, count - (size_t)MAX(got, 0));
}

static bool has_text(const File *file, uint64_t offset, const char *text)
{
    char bytes[32];
    read_at(file, offset, bytes, strlen(text));
    return memcmp(bytes, text, strlen(text)) == 0;
}

static uint64_t number_at(const File *file, uint64_t offset, size_t width)
{
    uint8_t bytes[8];
    read_at(file, offset, bytes, width);
    uint64_t number = 0;
    for (size_t i = 0; i < width; i++)
        number = number << 8 | bytes[file->is_big_endian ? i : width - 1 - i];
    return number;
}

static void put_number(const File *file, uint8_t *bytes, size_t width, uint64_t number)
{
    for (size_t i = 0; i < width; i++)
        bytes[file->is_big_endian ? width - 1 - i : i] = (uint8_t)(number >> 8 * i);
}

static void patch(File *file, uint64_t offset, size_t width, uint64_t number)
{
    file->header.length = (UrAudioPatch){offset, width};
    put_number(file, file->header.length.bytes, width, number);
}

/* A program that writes to a pipe cannot go back to its header. It leaves a size near the largest
 * signed or unsigned one; SoX leaves 0x7f000000 in an AIFF. */
static bool is_placeholder(uint64_t size, size_t width)
{
    if (width == 8)
        return size >= UINT64_C(1) << 62;
    static const int64_t marks[] = {0x7f000000, 0x80000000, 0x100000000};
    for (size_t i = 0; i < G_N_ELEMENTS(marks); i++)
        if (ABS((int64_t)size - marks[i]) <= 0x10000)
            return true;
    return false;
}

/* A header's count of the sample bytes, and the span of the file that it describes. */
typedef struct {
    uint64_t field; /* the offset of that count */
    size_t width;
    uint64_t from;  /* the offset that it counts from */
    uint64_t start; /* of the samples */
    uint64_t end;   /* of the whole file by its header; 0 if that does not say */
} Extent;

static bool is_metadata(const File *file, uint64_t offset)
{
    char id[4];
    read_at(file, offset, id, sizeof id);
    bool is_word = true;
    for (size_t i = 0; i < sizeof id; i++)
        is_word &= g_ascii_isalnum(id[i]) || id[i] == ' ' || id[i] == '_';
    return (is_word && number_at(file, offset + 4, 4) <= file->size - offset) ||
           has_text(file, offset, "ID3") || has_text(file, offset, "TAG") ||
           has_text(file, offset, "APETAGEX");
}

/* A recorder that is cut off leaves the size that it last wrote, with more samples behind it. */
static bool samples_follow(const File *file, const Extent *extent, uint64_t end)
{
    if (end >= file->size || is_metadata(file, end) || (end % 2 == 1 && is_metadata(file, end + 1)))
        return false;
    if (end == extent->start || is_placeholder(end - extent->from, extent->width))
        return true;
    uint8_t next[256];
    read_at(file, end, next, sizeof next);
    const bool is_padding = next[0] == next[1] && memcmp(next, next + 1, sizeof next - 1) == 0;
    return extent->end > 0 && extent->end <= end + 1 && !is_padding &&
           file->size - end > MAX_PADDING_BYTES;
}

/* If the header's byte count is wrong, patches it to reach the end of the file and returns true. */
static bool check_extent(File *file, Extent extent)
{
    if (extent.start > file->size) {
        file->header.is_truncated = true;
        return false;
    }
    const uint64_t promised = number_at(file, extent.field, extent.width);
    const uint64_t held = file->size - extent.from;
    if (promised > held)
        /* Some programs count a padding byte that they do not write. */
        file->header.is_truncated =
            !is_placeholder(promised, extent.width) &&
            !(promised == held + 1 && held % 2 == 1 && extent.end == file->size);
    else if (!samples_follow(file, &extent, MAX(extent.from + promised, extent.start)))
        return false;
    patch(file, extent.field, extent.width, extent.width == 4 ? MIN(held, UINT32_MAX) : held);
    return true;
}

typedef struct {
    size_t first;     /* the offset of the first chunk */
    size_t id, width; /* the bytes of a chunk's name, and of its size */
    size_t alignment;
    bool counts_head; /* the size includes the name and itself */
} Chunks;

static const Chunks IFF = {12, 4, 4, 2, false}, W64 = {40, 16, 8, 8, true},
                    CAF = {8, 4, 8, 1, false};

/* The chunk's offset, or 0. */
static uint64_t find_chunk(const File *file, const Chunks *chunks, const char *id)
{
    uint64_t at = chunks->first;
    for (int count = 0; count < MAX_CHUNKS && at < file->size; count++) {
        if (has_text(file, at, id))
            return at;
        const uint64_t size = at == file->header.peak_chunk.offset
                                  ? file->peak_size
                                  : number_at(file, at + chunks->id, chunks->width);
        if (size > file->size)
            break;
        at += size + (chunks->counts_head ? 0 : chunks->id + chunks->width);
        /* Not every program pads a chunk of odd size. */
        if (!has_text(file, at, id))
            at += (chunks->alignment - size % chunks->alignment) % chunks->alignment;
    }
    return 0;
}

/* `lead` bytes of the chunk come ahead of its samples. */
static bool check_chunk(File *file, const Chunks *chunks, const char *id, size_t lead, uint64_t end)
{
    const uint64_t at = find_chunk(file, chunks, id), body = at + chunks->id + chunks->width;
    return at > 0 &&
           check_extent(file, (Extent){at + chunks->id, chunks->width,
                                       chunks->counts_head ? at : body, body + lead, end});
}

/* Where its size leads to no other chunk, it ends at the first one that follows. */
static void hide_peak_chunk(File *file)
{
    const uint64_t at = find_chunk(file, &IFF, "PEAK"), body = at + 8;
    if (at == 0)
        return;
    uint64_t size = number_at(file, at + 4, 4);
    const bool is_sound =
        body + size == file->size || (body + size < file->size && is_metadata(file, body + size));
    for (uint64_t tried = 0; !is_sound && tried <= MAX_PEAK_BYTES; tried += 2)
        if (has_text(file, body + tried, "data") || has_text(file, body + tried, "fmt ") ||
            has_text(file, body + tried, "SSND")) {
            size = tried;
            break;
        }
    file->peak_size = size;
    file->header.peak_chunk = (UrAudioPatch){at, 8, {'J', 'U', 'N', 'K'}};
    put_number(file, file->header.peak_chunk.bytes + 4, 4, size);
}

static void inspect_wav(File *file)
{
    hide_peak_chunk(file);
    const uint64_t start = find_chunk(file, &IFF, "data") + 8;
    if (check_chunk(file, &IFF, "data", 0, 8 + number_at(file, 4, 4)) &&
        file->size - start > UINT32_MAX)
        file->header.oversize_start = start;
}

/* EBU Tech 3306: the sizes stand in the ds64 chunk. */
static void inspect_rf64(File *file)
{
    hide_peak_chunk(file);
    const uint64_t sizes = find_chunk(file, &IFF, "ds64"), data = find_chunk(file, &IFF, "data");
    if (sizes > 0 && data > 0)
        check_extent(
            file, (Extent){sizes + 16, 8, data + 8, data + 8, 8 + number_at(file, sizes + 8, 8)});
}

static void inspect_w64(File *file)
{
    check_chunk(file, &W64, "data", 0, number_at(file, 16, 8));
}

static void inspect_aiff(File *file)
{
    hide_peak_chunk(file);
    const bool is_aiff = has_text(file, 8, "AIF");
    check_chunk(file, &IFF, is_aiff ? "SSND" : "BODY", is_aiff ? 8 : 0, 8 + number_at(file, 4, 4));
}

static void inspect_caf(File *file)
{
    check_chunk(file, &CAF, "data", 4, 0);
}

static void inspect_au(File *file)
{
    const uint64_t start = number_at(file, 4, 4);
    if (check_extent(file, (Extent){8, 4, start, start, start + number_at(file, 8, 4)}))
        patch(file, 8, 4, UINT32_MAX); /* "unknown", which has no limit */
}

static double nist_field(const char *header, const char *name)
{
    const char *line = strstr(header, name);
    const char *type_end = line ? strchr(line + strlen(name), ' ') : NULL;
    return type_end ? g_ascii_strtod(type_end, NULL) : 0;
}

static void inspect_nist(File *file)
{
    char header[1024 + 1] = "";
    read_at(file, 0, header, sizeof header - 1);
    const double bytes = nist_field(header, "\nsample_count ") *
                         nist_field(header, "\nchannel_count ") *
                         nist_field(header, "\nsample_n_bytes ");
    file->header.is_truncated = g_ascii_strtod(header + 8, NULL) + bytes > (double)file->size;
}

/* Blocks of a type byte and a size; types 1 and 9 hold the samples. */
static void inspect_voc(File *file)
{
    uint64_t at = number_at(file, 20, 2);
    for (uint64_t type = number_at(file, at, 1); type != 0; type = number_at(file, at, 1)) {
        at += 4 + number_at(file, at + 1, 3);
        if (type == 1 || type == 9)
            break;
    }
    file->header.is_truncated = at > file->size;
}

/* Two matrices, the rate and the samples. Each has a type, rows, columns, a flag and a name. */
static void inspect_mat4(File *file)
{
    static const double widths[10] = {8, 4, 4, 2};
    const uint64_t at = 20 + number_at(file, 16, 4) + sizeof(double);
    const double bytes = widths[number_at(file, at, 4) / 10 % 10] *
                         (double)(number_at(file, at + 4, 4) * number_at(file, at + 8, 4));
    file->header.is_truncated =
        (double)(at + 20 + number_at(file, at + 16, 4)) + bytes > (double)file->size;
}

/* RFC 3533: the last page of a stream carries a flag. */
static void inspect_ogg(File *file)
{
    enum { FLAGS = 5, END_OF_STREAM = 4, SEGMENTS = 26 };
    uint64_t at = 0;
    uint8_t page[SEGMENTS + 1 + UINT8_MAX] = {0};
    while (has_text(file, at, "OggS")) {
        read_at(file, at, page, sizeof page);
        at += SEGMENTS + 1 + (size_t)page[SEGMENTS];
        for (size_t i = 1; i <= page[SEGMENTS]; i++)
            at += page[SEGMENTS + i];
    }
    const bool is_at_end = at + SEGMENTS >= file->size;
    file->header.is_truncated = at > file->size || (is_at_end && !(page[FLAGS] & END_OF_STREAM));
}

static uint64_t skip_id3v2(const File *file, uint64_t at)
{
    while (has_text(file, at, "ID3")) {
        uint8_t head[10];
        read_at(file, at, head, sizeof head);
        uint64_t size = 0;
        for (size_t i = 6; i < sizeof head; i++)
            size = size << 7 | (head[i] & 0x7f);
        const bool has_footer = head[5] & 0x10;
        at += size + sizeof head * (has_footer ? 2 : 1);
    }
    return at;
}

/* RFC 9639: the length is the last 36 bits ahead of the checksum in the first block. */
static void inspect_flac(File *file, uint64_t start)
{
    const uint64_t mask = (UINT64_C(1) << 36) - 1, bits = number_at(file, start + 18, 8);
    const uint64_t channels = (bits >> 41 & 7) + 1, sample_bytes = (bits >> 36 & 31) / 8 + 1;
    /* An encoder between two pipes passes on the placeholder of the WAV that it reads. */
    if (!is_placeholder((bits & mask) * channels * sample_bytes, 4))
        file->header.flac_length = bits & mask;
    patch(file, start + 18, 8, bits & ~mask);
}

static bool is_mpeg_frame(const File *file, uint64_t at)
{
    return number_at(file, at, 2) >> 5 == 0x7ff;
}

/* The first frame may hold a Xing header, behind side information of 9, 17 or 32 bytes. */
static void inspect_mp3(File *file, uint64_t start)
{
    enum { HAS_FRAMES_AND_BYTES = 3 };
    file->header.is_mpeg = number_at(file, start + 2, 1) >> 4 != 0;
    static const size_t places[] = {4 + 9, 4 + 17, 4 + 32};
    for (size_t i = 0; i < G_N_ELEMENTS(places); i++) {
        const uint64_t xing = start + places[i];
        if ((!has_text(file, xing, "Xing") && !has_text(file, xing, "Info")) ||
            (number_at(file, xing + 4, 4) & HAS_FRAMES_AND_BYTES) != HAS_FRAMES_AND_BYTES)
            continue;
        const uint64_t bytes = number_at(file, xing + 12, 4), end = start + bytes;
        /* Some encoders count the tags too. */
        file->header.is_truncated =
            end > file->size && bytes != file->size && bytes + ID3V1_BYTES != file->size;
        /* Of files that were joined, the header counts only the first. */
        const uint64_t next = end + (has_text(file, end, "TAG") ? ID3V1_BYTES : 0);
        if (is_mpeg_frame(file, skip_id3v2(file, next)))
            patch(file, xing + 4, 8, 0);
    }
}

UrAudioHeader ur_audio_header_inspect(int descriptor, uint64_t file_size)
{
    static const struct {
        const char *magic;
        bool is_big_endian;
        void (*inspect)(File *file);
    } formats[] = {
        {"RIFF", false, inspect_wav},     {"RIFX", true, inspect_wav},
        {"RF64", false, inspect_rf64},    {"riff", false, inspect_w64},
        {"FORM", true, inspect_aiff},     {"caff", true, inspect_caf},
        {".snd", true, inspect_au},       {"dns.", false, inspect_au},
        {"NIST_1A", false, inspect_nist}, {"Creative Voice File", false, inspect_voc},
        {"OggS", false, inspect_ogg},
    };
    File file = {descriptor, file_size, true};
    for (size_t i = 0; i < G_N_ELEMENTS(formats); i++) {
        if (has_text(&file, 0, formats[i].magic)) {
            file.is_big_endian = formats[i].is_big_endian;
            formats[i].inspect(&file);
            return file.header;
        }
    }
    const uint64_t start = skip_id3v2(&file, 0);
    if (has_text(&file, start, "fLaC"))
        inspect_flac(&file, start);
    else if (is_mpeg_frame(&file, start))
        inspect_mp3(&file, start);
    else if (has_text(&file, 20, "samplerate")) {
        file.is_big_endian = number_at(&file, 0, 4) != 0;
        inspect_mat4(&file);
    }
    return file.header;
}
