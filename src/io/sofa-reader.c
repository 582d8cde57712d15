/* Goes by the variables that a file has, since many files name the wrong convention. */
#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/limits.h"
#include "io/sofa-variables.h"
#include "io/sofa.h"
#include "system/library.h"

#define FARTHEST_M 1e6
#define HEAD_WORDS "[hb]rir|hrtf|binaural|kemar|fabian|ku ?100|\\b(hats|head|ears?)\\b"
#define HDF5_SIGNATURE "\x89HDF\r\n\x1a\n"

static bool refuse_value(const char *name, GError **error)
{
    return ur_fail(error, UR_ERROR_INVALID, _("its variable %s holds an impossible value"), name);
}

static bool refuse_missing(const char *name, GError **error)
{
    return ur_fail(error, UR_ERROR_INVALID, _("it lacks the variable %s"), name);
}

static bool has_type(const UrSofaFile *file, const char *name, const char *type)
{
    g_autofree char *given = ur_sofa_attribute(file, name, "Type");
    return g_str_equal(given, type);
}

static UrVector from_spherical(UrVector given, double radians_per_unit)
{
    const double azimuth = given.x * radians_per_unit, elevation = given.y * radians_per_unit;
    const double level = given.z * cos(elevation);
    return (UrVector){{level * cos(azimuth), level * sin(azimuth), given.z * sin(elevation)}};
}

/* Overwrites `vectors`, which count the measurements and within each the `part`, unless the file
 * lacks the variable. The attributes of `described` give the coordinates. */
static bool read_vectors(const UrSofaFile *file, const char *name, const char *described, char part,
                         UrVector *vectors, GError **error)
{
    g_auto(UrSofaVariable) variable = {0};
    if (!ur_sofa_variable_read(file, name, (char[]){'M', part, 'C', '\0'}, &variable, error))
        return false;
    g_autofree char *units = ur_sofa_attribute(file, described, "Units");
    const bool is_spherical = has_type(file, described, "spherical") ||
                              (has_type(file, described, "") && strstr(units, "deg"));
    const size_t parts = file->sizes[(int)part];
    for (size_t i = 0; variable.values && i < file->sizes['M'] * parts; i++) {
        for (size_t axis = 0; axis < 3; axis++) {
            vectors[i].axis[axis] = ur_sofa_value(&variable, i / parts, i % parts, axis, 0);
            if (!(fabs(vectors[i].axis[axis]) < FARTHEST_M))
                return refuse_value(name, error);
        }
        if (!is_spherical)
            continue;
        /* A direction is often given with no radius. */
        if (vectors[i].z == 0 && g_str_has_suffix(name, "View"))
            vectors[i].z = 1;
        vectors[i] = from_spherical(vectors[i], strstr(units, "rad") ? 1 : G_PI / 180);
    }
    return true;
}

static bool read_poses(const UrSofaFile *file, const char *object, char part, UrPose *poses,
                       GError **error)
{
    const size_t count = file->sizes['M'] * file->sizes[(int)part];
    g_autofree char *position = g_strconcat(object, "Position", NULL);
    g_autofree char *view = g_strconcat(object, "View", NULL);
    g_autofree char *up = g_strconcat(object, "Up", NULL);
    g_autofree UrVector *vectors = g_new0(UrVector, 3 * count);
    UrVector *views = vectors + count, *ups = views + count;
    if (!read_vectors(file, position, position, part, vectors, error) ||
        !read_vectors(file, view, view, part, views, error) ||
        !read_vectors(file, up, has_type(file, up, "") ? view : up, part, ups, error))
        return false;
    for (size_t i = 0; i < count; i++)
        poses[i] = ur_pose(vectors[i], views[i], ups[i]);
    return true;
}

static bool read_geometry(const UrSofaFile *file, UrSofa *sofa, GError **error)
{
    if (has_type(file, "EmitterPosition", "spherical harmonics"))
        return ur_fail(error, UR_ERROR_INVALID,
                       _("its emitters are spherical harmonics; convert them to directions"));
    if (!ur_sofa_has(file, "SourcePosition"))
        return refuse_missing("SourcePosition", error);
    sofa->receivers_are_harmonics = has_type(file, "ReceiverPosition", "spherical harmonics");
    /* Where the data do not depend on the emitter, a file may still list several. */
    if (sofa->emitter_count == 1)
        read_poses(file, "Emitter", 'E', sofa->emitters, NULL);
    else if (!read_poses(file, "Emitter", 'E', sofa->emitters, error))
        return false;
    return read_poses(file, "Listener", 'I', sofa->listeners, error) &&
           read_poses(file, "Source", 'I', sofa->sources, error) &&
           (sofa->receivers_are_harmonics ||
            read_poses(file, "Receiver", 'R', sofa->receivers, error));
}

static bool names_head(const UrSofaFile *file)
{
    static const char *const names[] = {"SOFAConventions", "ListenerShortName",
                                        "ListenerDescription", "ReceiverDescription"};
    bool found = false;
    for (size_t i = 0; i < G_N_ELEMENTS(names) && !found; i++) {
        g_autofree char *text = ur_sofa_attribute(file, NULL, names[i]);
        found = g_regex_match_simple(HEAD_WORDS, text, G_REGEX_RAW, 0);
    }
    return found;
}

/* The room is optional, so what is wrong with it only leaves it unknown. */
static void read_room(const UrSofaFile *file, UrSofa *sofa)
{
    g_autofree char *type = ur_sofa_attribute(file, NULL, "RoomType");
    sofa->is_free_field = g_str_has_prefix(type, "free");
    g_auto(UrSofaVariable) kelvin = {0};
    if (ur_sofa_variable_read(file, "RoomTemperature", "M", &kelvin, NULL) && kelvin.values &&
        kelvin.values[0] > UR_ZERO_CELSIUS_K / 2)
        sofa->temperature = kelvin.values[0] - UR_ZERO_CELSIUS_K;
    g_auto(UrSofaVariable) speed = {0};
    if (ur_sofa_variable_read(file, "SpeedOfSound", "M", &speed, NULL) && speed.values)
        sofa->speed = speed.values[0];

    g_autofree UrVector *a = g_new0(UrVector, sofa->measurement_count);
    g_autofree UrVector *b = g_new0(UrVector, sofa->measurement_count);
    if (!read_vectors(file, "RoomCornerA", "RoomCorners", 'I', a, NULL) ||
        !read_vectors(file, "RoomCornerB", "RoomCorners", 'I', b, NULL) || a->x == b->x ||
        a->y == b->y || a->z == b->z)
        return;
    for (size_t axis = 0; axis < 3; axis++) {
        sofa->corners[0].axis[axis] = MIN(a->axis[axis], b->axis[axis]);
        sofa->corners[1].axis[axis] = MAX(a->axis[axis], b->axis[axis]);
    }
}

static bool read_needed(const UrSofaFile *file, const char *name, const char *axes,
                        UrSofaVariable *variable, GError **error)
{
    return ur_sofa_variable_read(file, name, axes, variable, error) &&
           (variable->values || refuse_missing(name, error));
}

/* Of a variable that was read by "MREN". */
static double value_at(const UrSofa *sofa, const UrSofaVariable *variable, size_t channel, size_t n)
{
    const size_t output = channel / sofa->emitter_count;
    return ur_sofa_value(variable, output / sofa->receiver_count, output % sofa->receiver_count,
                         channel % sofa->emitter_count, n);
}

static bool read_timing(const UrSofaFile *file, UrSofa *sofa, GError **error)
{
    g_auto(UrSofaVariable) rates = {0};
    g_auto(UrSofaVariable) delays = {0};
    if (!read_needed(file, "Data.SamplingRate", "M", &rates, error) ||
        !ur_sofa_variable_read(file, "Data.Delay", "MRE", &delays, error))
        return false;
    if (!(rates.values[0] >= UR_MIN_RATE_HZ && rates.values[0] <= UR_MAX_RATE_HZ))
        return refuse_value("Data.SamplingRate", error);
    for (size_t m = 1; m < sofa->measurement_count; m++)
        if (ur_sofa_value(&rates, m, 0, 0, 0) != rates.values[0])
            return ur_fail(error, UR_ERROR_INVALID, _("its responses differ in sample rate"));
    sofa->rate = (int)lround(rates.values[0]);
    for (size_t channel = 0; delays.values && channel < ur_sofa_channel_count(sofa); channel++) {
        sofa->delays[channel] = value_at(sofa, &delays, channel, 0);
        if (!(fabs(sofa->delays[channel]) <= UR_MAX_LENGTH))
            return refuse_value("Data.Delay", error);
    }
    return true;
}

static bool read_responses(const UrSofaFile *file, UrSofa *sofa, GError **error)
{
    g_auto(UrSofaVariable) samples = {0};
    if (!read_needed(file, "Data.IR", "MREN", &samples, error))
        return false;
    sofa->responses = ur_signals_new_matrix_unset(sofa->measurement_count * sofa->receiver_count,
                                                  sofa->emitter_count, sofa->length, sofa->rate);
    for (size_t channel = 0; channel < sofa->responses->channels; channel++)
        for (size_t n = 0; n < sofa->length; n++)
            ur_signals_channel(sofa->responses, channel)[n] =
                (float)value_at(sofa, &samples, channel, n);
    return true;
}

static bool read_frequencies(const UrSofaFile *file, UrSofa *sofa, GError **error)
{
    g_auto(UrSofaVariable) frequencies = {0};
    if (!read_needed(file, "N", "N", &frequencies, error))
        return false;
    sofa->frequencies = g_new(double, sofa->length);
    for (size_t n = 0; n < sofa->length; n++) {
        const double hertz = sofa->frequencies[n] = ur_sofa_value(&frequencies, n, 0, 0, 0);
        if (!isfinite(hertz) || hertz < 0 || (n > 0 && hertz <= sofa->frequencies[n - 1]))
            return ur_fail(error, UR_ERROR_INVALID, _("its frequencies do not rise"));
    }
    return true;
}

static bool read_spectra(const UrSofaFile *file, UrSofa *sofa, GError **error)
{
    g_auto(UrSofaVariable) real = {0};
    g_auto(UrSofaVariable) imaginary = {0};
    if (!read_needed(file, "Data.Real", "MREN", &real, error) ||
        !read_needed(file, "Data.Imag", "MREN", &imaginary, error))
        return false;
    float complex *value = sofa->spectra =
        g_new(float complex, (ur_sofa_channel_count(sofa) * sofa->length));
    for (size_t channel = 0; channel < ur_sofa_channel_count(sofa); channel++)
        for (size_t n = 0; n < sofa->length; n++)
            *value++ = (float)value_at(sofa, &real, channel, n) +
                       I * (float)value_at(sofa, &imaginary, channel, n);
    return true;
}

static UrSofa *read_open(UrSofaFile *file, GError **error)
{
    const bool has_responses = ur_sofa_has(file, "Data.IR");
    if (!has_responses && !ur_sofa_has(file, "Data.Real"))
        return ur_fail_null(error, UR_ERROR_INVALID,
                            _("it holds neither impulse responses nor transfer functions"));
    if (!ur_sofa_measure(file, has_responses ? "Data.IR" : "Data.Real", error))
        return NULL;
    g_autoptr(UrSofa) sofa = ur_sofa_new(file->sizes['M'], file->sizes['R'], file->sizes['E']);
    sofa->length = file->sizes['N'];
    if (!read_geometry(file, sofa, error) ||
        !(has_responses ? read_timing : read_frequencies)(file, sofa, error) ||
        !(has_responses ? read_responses : read_spectra)(file, sofa, error))
        return NULL;
    read_room(file, sofa);
    sofa->is_head = sofa->receiver_count == 2 && names_head(file);
    return g_steal_pointer(&sofa);
}

UrSofa *ur_sofa_decode(const char *bytes, size_t size, GError **error)
{
    if (size < strlen(HDF5_SIGNATURE) || memcmp(bytes, HDF5_SIGNATURE, strlen(HDF5_SIGNATURE)) != 0)
        return ur_fail_null(error, UR_ERROR_INVALID, _("it is not a SOFA file"));
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&ur_library_lock);
    UrSofaFile file = {ur_netcdf(error)};
    if (!locker || !file.nc)
        return NULL;
    if (file.nc->open_mem("memory", NC_NOWRITE, size, (void *)bytes, &file.id) != NC_NOERR)
        return ur_fail_null(error, UR_ERROR_INVALID, _("it is damaged or truncated"));
    UrSofa *sofa = read_open(&file, error);
    file.nc->close(file.id);
    return sofa;
}

static GMappedFile *map_file(const char *path, GError **error)
{
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (descriptor < 0)
        return ur_fail_null(error, UR_ERROR_IO, "%s", g_strerror(errno));
    struct stat status;
    GMappedFile *file = fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode)
                            ? g_mapped_file_new_from_fd(descriptor, FALSE, error)
                            : ur_fail_null(error, UR_ERROR_INVALID, _("it is not a file"));
    close(descriptor);
    return file;
}

UrSofa *ur_sofa_read(const char *path, GError **error)
{
    g_autoptr(GMappedFile) file = map_file(path, error);
    UrSofa *sofa = file ? ur_sofa_decode(g_mapped_file_get_contents(file),
                                         g_mapped_file_get_length(file), error)
                        : NULL;
    if (!sofa)
        ur_prefix_path(error, path);
    return sofa;
}
