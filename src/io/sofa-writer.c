/* The conventions SingleRoomSRIR 1.0 and SingleRoomMIMOSRIR 1.0 of SOFA 2.1. */
#include "config.h"
#include "io/netcdf-library.h"
#include "io/sofa.h"
#include "system/atomic-file.h"
#include "system/library.h"
#include "system/memory.h"

typedef struct {
    const UrNetcdf *nc;
    int id;
    int dimensions['Z' + 1]; /* by letter */
    int status;              /* of the first call that failed */
} Writer;

static void track(Writer *writer, int status)
{
    writer->status = writer->status ? writer->status : status;
}

static void describe(Writer *writer, int variable, const char *name, const char *text)
{
    track(writer, writer->nc->put_att_text(writer->id, variable, name, strlen(text), text));
}

/* `axes` are the letters of its dimensions. `units` may be NULL. Returns its id. */
static int put(Writer *writer, const char *name, const char *axes, const char *units,
               const double *values)
{
    int dimensions[4], rank = 0, variable = 0;
    for (; axes[rank]; rank++)
        dimensions[rank] = writer->dimensions[(int)axes[rank]];
    track(writer, writer->nc->def_var(writer->id, name, NC_DOUBLE, rank, dimensions, &variable));
    if (units)
        describe(writer, variable, "Units", units);
    if (writer->status == NC_NOERR)
        track(writer, writer->nc->put_var_double(writer->id, variable, values));
    return variable;
}

static void put_cartesian(Writer *writer, const char *name, const char *axes, const double *values)
{
    describe(writer, put(writer, name, axes, "metre", values), "Type", "cartesian");
}

static void put_poses(Writer *writer, const char *object, const char *axes, const UrPose *poses,
                      size_t measurements, size_t parts)
{
    static const char *const suffixes[] = {"Position", "View", "Up"};
    const bool is_by_part = axes[0] != 'M';
    g_autofree double *values = g_new(double, (3 * measurements * parts));
    for (size_t v = 0; v < G_N_ELEMENTS(suffixes); v++) {
        for (size_t i = 0; i < measurements * parts; i++) {
            const UrVector vector = (UrVector[]){poses[i].position, poses[i].view, poses[i].up}[v];
            for (size_t axis = 0; axis < 3; axis++)
                values[is_by_part ? (i % parts * 3 + axis) * measurements + i / parts
                                  : i * 3 + axis] = vector.axis[axis];
        }
        g_autofree char *name = g_strconcat(object, suffixes[v], NULL);
        /* An up vector has the coordinates of its view. */
        if (g_str_equal(suffixes[v], "Up"))
            put(writer, name, axes, NULL, values);
        else
            put_cartesian(writer, name, axes, values);
    }
}

/* Many programs read only parts that stay put, so that form is written where it serves. */
static void put_parts(Writer *writer, const char *object, char letter, const UrPose *poses,
                      size_t measurements, size_t parts)
{
    bool moves = false;
    for (size_t i = parts; i < measurements * parts; i++)
        moves |= ur_distance(poses[i].position, poses[i % parts].position) > 1e-9 ||
                 ur_distance(poses[i].view, poses[i % parts].view) > 1e-9;
    put_poses(writer, object, (char[]){letter, 'C', moves ? 'M' : 'I', '\0'}, poses,
              moves ? measurements : 1, parts);
}

static void put_attributes(Writer *writer, const UrSofa *sofa, const char *title)
{
    const bool is_mimo = sofa->emitter_count > 1;
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    g_autofree char *date = g_date_time_format(now, "%Y-%m-%d %H:%M:%S");
    const char *const attributes[][2] = {
        {"Conventions", "SOFA"},
        {"Version", "2.1"},
        {"SOFAConventions", is_mimo ? "SingleRoomMIMOSRIR" : "SingleRoomSRIR"},
        {"SOFAConventionsVersion", "1.0"},
        {"DataType", is_mimo ? "FIR-E" : "FIR"},
        {"RoomType", "shoebox"},
        {"Title", title},
        {"DateCreated", date},
        {"DateModified", date},
        {"APIName", "Unroom"},
        {"APIVersion", UR_VERSION},
        {"AuthorContact", ""},
        {"Organization", ""},
        {"License", "No license provided, ask the author for permission"},
        {"DatabaseName", ""},
        {"Comment", "Synthetic: simulated by image sources"},
        {"ListenerShortName", sofa->is_head ? "head" : "microphones"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(attributes); i++)
        describe(writer, NC_GLOBAL, attributes[i][0], attributes[i][1]);
}

static void put_responses(Writer *writer, const UrSofa *sofa)
{
    const UrSignals *responses = sofa->responses;
    const size_t emitters = sofa->emitter_count;
    g_autofree double *values = g_new(double, (responses->channels * responses->length));
    for (size_t c = 0; c < responses->channels; c++)
        for (size_t n = 0; n < responses->length; n++)
            values[(c / emitters * responses->length + n) * emitters + c % emitters] =
                ur_signals_channel(responses, c)[n];
    put(writer, "Data.IR", emitters > 1 ? "MRNE" : "MRN", NULL, values);
    put(writer, "Data.SamplingRate", "I", "hertz", (double[]){responses->rate});
    put(writer, "Data.Delay", emitters > 1 ? "MRE" : "MR", NULL, sofa->delays);
}

static void put_all(Writer *writer, const UrSofa *sofa, const char *title)
{
    const size_t count = sofa->measurement_count;
    const size_t sizes[] = {
        count, sofa->receiver_count, sofa->emitter_count, sofa->responses->length, 1, 3};
    for (size_t i = 0; i < G_N_ELEMENTS(sizes); i++) {
        const char name[] = {"MRENIC"[i], '\0'};
        track(writer,
              writer->nc->def_dim(writer->id, name, sizes[i], &writer->dimensions[(int)*name]));
    }
    put_attributes(writer, sofa, title);
    put_poses(writer, "Listener", "MC", sofa->listeners, count, 1);
    put_poses(writer, "Source", "MC", sofa->sources, count, 1);
    put_parts(writer, "Receiver", 'R', sofa->receivers, count, sofa->receiver_count);
    put_parts(writer, "Emitter", 'E', sofa->emitters, count, sofa->emitter_count);
    put(writer, "RoomCornerA", "IC", NULL, sofa->corners[0].axis);
    put(writer, "RoomCornerB", "IC", NULL, sofa->corners[1].axis);
    put_cartesian(writer, "RoomCorners", "II", (double[]){0});
    put(writer, "RoomTemperature", "I", "kelvin",
        (double[]){sofa->temperature + UR_ZERO_CELSIUS_K});
    put(writer, "SpeedOfSound", "I", NULL, &sofa->speed);
    put_responses(writer, sofa);
}

static bool encode(const UrSofa *sofa, const char *title, NC_memio *image, GError **error)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&ur_library_lock);
    Writer writer = {ur_netcdf(error)};
    if (!locker || !writer.nc)
        return false;
    track(&writer, writer.nc->create_mem("memory", NC_NETCDF4, 0, &writer.id));
    if (writer.status == NC_NOERR) {
        put_all(&writer, sofa, title);
        track(&writer, writer.nc->close_memio(writer.id, image));
    }
    return writer.status == NC_NOERR ||
           ur_fail(error, UR_ERROR_IO, "%s", writer.nc->strerror(writer.status));
}

bool ur_sofa_write(const char *path, const UrSofa *sofa, const char *title, GError **error)
{
    /* The samples as doubles, and the file in memory. */
    const size_t need = 2 * sofa->responses->channels * sofa->responses->length * sizeof(double);
    NC_memio image = {0};
    g_autoptr(GError) fault = NULL;
    const bool done = ur_memory_check(need, 0, &fault) && encode(sofa, title, &image, &fault)
                          ? ur_write_file(path, image.memory, image.size, error)
                          : ur_fail_to_write(path, fault->message, error);
    free(image.memory);
    return done;
}
