#include "io/audio-matlab.h"

#include <dlfcn.h>
#include <glib/gi18n.h>
#include <matio.h>

#include "config.h"
#include "core/limits.h"
#include "system/library.h"
#include "system/memory.h"

enum { HEADER_BYTES = 128, TAG_BYTES = 8, MAX_DEPTH = 4, MAX_VARIABLES = 1024 };

static struct {
    __typeof__(Mat_Open) *open;
    __typeof__(Mat_Close) *close;
    __typeof__(Mat_Rewind) *rewind;
    __typeof__(Mat_VarReadNextInfo) *next_info;
    __typeof__(Mat_VarReadNext) *next;
    __typeof__(Mat_VarFree) *release;
    __typeof__(Mat_VarGetNumberOfFields) *field_count;
    __typeof__(Mat_VarGetStructFieldByIndex) *field;
    __typeof__(Mat_LogInitFunc) *set_log;
} matio;
static bool has_complained; /* under ur_library_lock */

static void take_complaint(int level, char *message)
{
    has_complained |= level == MATIO_LOG_LEVEL_ERROR || level == MATIO_LOG_LEVEL_CRITICAL;
}

static bool load_matio(GError **error)
{
    if (matio.open)
        return true;
    void *library = ur_library_load(UR_MATIO_LIBRARY, error);
    if (!library)
        return false;
    matio.open = dlsym(library, "Mat_Open");
    matio.close = dlsym(library, "Mat_Close");
    matio.rewind = dlsym(library, "Mat_Rewind");
    matio.next_info = dlsym(library, "Mat_VarReadNextInfo");
    matio.next = dlsym(library, "Mat_VarReadNext");
    matio.release = dlsym(library, "Mat_VarFree");
    matio.field_count = dlsym(library, "Mat_VarGetNumberOfFields");
    matio.field = dlsym(library, "Mat_VarGetStructFieldByIndex");
    matio.set_log = dlsym(library, "Mat_LogInitFunc");
    matio.set_log("", take_complaint);
    return true;
}

/* In version 5 each variable begins with its type and size. matio makes up what is cut off. */
static bool is_truncated(const char *bytes, size_t size)
{
    if (size < HEADER_BYTES || memcmp(bytes, "MATLAB 5", strlen("MATLAB 5")) != 0)
        return false;
    UrArray tag = {
        .kind = UR_ELEMENT_UNSIGNED, .width = 4, .is_big_endian = bytes[HEADER_BYTES - 1] == 'I'};
    size_t at = HEADER_BYTES;
    while (at + TAG_BYTES <= size) {
        tag.bytes = bytes + at;
        at += TAG_BYTES + (size_t)ur_array_element(&tag, 1);
    }
    return at > size;
}

static double count_elements(const matvar_t *variable)
{
    double count = 1;
    for (int axis = 0; axis < variable->rank && variable->dims; axis++)
        count *= (double)variable->dims[axis];
    return count;
}

static bool check_size(mat_t *file, GError **error)
{
    double total = 0;
    int count = 0;
    for (matvar_t *variable; count <= MAX_VARIABLES && (variable = matio.next_info(file));
         count++) {
        total += count_elements(variable);
        matio.release(variable);
    }
    matio.rewind(file);
    if (count > MAX_VARIABLES)
        return ur_fail(error, UR_ERROR_LIMIT, _("it holds more than %d arrays"), MAX_VARIABLES);
    if (total > UR_MAX_TOTAL_SAMPLES)
        return ur_fail(error, UR_ERROR_LIMIT, _("it holds more than %d samples"),
                       UR_MAX_TOTAL_SAMPLES);
    return ur_memory_check((size_t)total * sizeof(double), 0, error);
}

static bool describe(const matvar_t *variable, UrArray *array)
{
    static const struct {
        enum matio_types type;
        UrElementKind kind;
        size_t width;
    } types[] = {{MAT_T_DOUBLE, UR_ELEMENT_FLOAT, 8},    {MAT_T_SINGLE, UR_ELEMENT_FLOAT, 4},
                 {MAT_T_INT16, UR_ELEMENT_SIGNED, 2},    {MAT_T_INT32, UR_ELEMENT_SIGNED, 4},
                 {MAT_T_INT64, UR_ELEMENT_SIGNED, 8},    {MAT_T_UINT16, UR_ELEMENT_UNSIGNED, 2},
                 {MAT_T_UINT32, UR_ELEMENT_UNSIGNED, 4}, {MAT_T_UINT64, UR_ELEMENT_UNSIGNED, 8}};
    if (variable->class_type < MAT_C_DOUBLE || variable->class_type > MAT_C_UINT64 ||
        variable->isComplex || !variable->data || !variable->dims || variable->rank > UR_MAX_RANK)
        return false;
    for (size_t i = 0; i < G_N_ELEMENTS(types); i++) {
        if (types[i].type != variable->data_type ||
            count_elements(variable) * (double)types[i].width > (double)variable->nbytes)
            continue;
        *array = (UrArray){
            variable->name && g_utf8_validate(variable->name, -1, NULL) ? variable->name : NULL,
            types[i].kind,
            types[i].width,
            G_BYTE_ORDER == G_BIG_ENDIAN,
            true,
            (size_t)variable->rank,
            .bytes = variable->data};
        memcpy(array->shape, variable->dims, array->rank * sizeof *array->shape);
        return true;
    }
    return false;
}

/* The fields of a single struct count like variables. */
static void gather(matvar_t *variable, int depth, GArray *arrays)
{
    UrArray array;
    if (describe(variable, &array))
        g_array_append_val(arrays, array);
    if (variable->class_type != MAT_C_STRUCT || !variable->data || count_elements(variable) != 1 ||
        depth == MAX_DEPTH)
        return;
    for (unsigned i = 0; i < matio.field_count(variable); i++) {
        matvar_t *field = matio.field(variable, i, 0);
        if (field)
            gather(field, depth + 1, arrays);
    }
}

static bool read_variables(mat_t *file, UrDecoded *decoded, GError **error)
{
    g_autoptr(GPtrArray) variables = g_ptr_array_new_with_free_func((GDestroyNotify)matio.release);
    g_autoptr(GArray) arrays = g_array_sized_new(FALSE, FALSE, sizeof(UrArray), 1);
    has_complained = false;
    for (matvar_t *variable; variables->len < MAX_VARIABLES && (variable = matio.next(file));) {
        g_ptr_array_add(variables, variable);
        gather(variable, 0, arrays);
    }
    if (has_complained)
        return ur_fail(error, UR_ERROR_INVALID, _("it is damaged"));
    return ur_arrays_decode(&g_array_index(arrays, UrArray, 0), arrays->len, decoded, error);
}

bool ur_decode_matlab(const char *path, const char *bytes, size_t size, UrDecoded *decoded,
                      GError **error)
{
    if (is_truncated(bytes, size))
        return ur_fail(error, UR_ERROR_INVALID, _("it is truncated"));
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&ur_library_lock);
    if (!locker || !load_matio(error))
        return false;
    mat_t *file = matio.open(path, MAT_ACC_RDONLY);
    if (!file)
        return ur_fail(error, UR_ERROR_INVALID, _("it is damaged, or is not a binary MATLAB file"));
    const bool is_read = check_size(file, error) && read_variables(file, decoded, error);
    matio.close(file);
    return is_read;
}
