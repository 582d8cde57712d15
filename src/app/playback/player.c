#include "app/playback/player.h"

#include "app/widgets.h"

enum { LONGEST_REPORT_GAP_US = 150000 }; /* the back end reports its position every 0.1 s */

struct _UrPlayer {
    GObject parent;
    GPtrArray *streams;
    GtkMediaStream *current;
    guint unprimed;     /* streams not yet primed */
    gint64 reported_at; /* when `current` last reported its position */
};

G_DEFINE_FINAL_TYPE(UrPlayer, ur_player, G_TYPE_OBJECT)

static guint ready_signal, failed_signal;

static bool has_sound_card(void)
{
    g_autoptr(GDir) devices = g_dir_open("/dev/snd", 0, NULL);
    for (const char *name; devices && (name = g_dir_read_name(devices));)
        if (g_pattern_match_simple("pcmC*p", name))
            return true;
    return false;
}

bool ur_has_sound_device(void)
{
    g_autofree char *pulse = g_build_filename(g_get_user_runtime_dir(), "pulse", "native", NULL);
    g_autofree char *pipewire = g_build_filename(g_get_user_runtime_dir(), "pipewire-0", NULL);
    return g_getenv("PULSE_SERVER") || g_file_test(pulse, G_FILE_TEST_EXISTS) ||
           g_file_test(pipewire, G_FILE_TEST_EXISTS) || has_sound_card();
}

static void note_report(GtkMediaStream *stream, GParamSpec *property, UrPlayer *self)
{
    if (stream == self->current)
        self->reported_at = g_get_monotonic_time();
}

/* With PulseAudio, a stream's first start is delayed by as long as it has stood idle. So each
 * stream is primed: played at once, muted, until its position moves. */
static void finish_priming(GtkMediaStream *stream, GParamSpec *property, UrPlayer *self)
{
    if (gtk_media_stream_get_timestamp(stream) == 0)
        return;
    g_signal_handlers_disconnect_by_func(stream, finish_priming, self);
    gtk_media_stream_pause(stream);
    gtk_media_stream_seek(stream, 0);
    gtk_media_stream_set_muted(stream, FALSE);
    if (--self->unprimed == 0)
        g_signal_emit(self, ready_signal, 0);
}

static void note_error(GtkMediaStream *stream, GParamSpec *property, UrPlayer *self)
{
    const GError *error = gtk_media_stream_get_error(stream);
    if (error)
        g_signal_emit(self, failed_signal, 0, error->message);
}

UrPlayer *ur_player_new(const char *const *paths, size_t chosen)
{
    UrPlayer *self = g_object_new(UR_TYPE_PLAYER, NULL);
    for (; *paths; paths++) {
        GtkMediaStream *stream = gtk_media_file_new_for_filename(*paths);
        gtk_media_stream_set_loop(stream, TRUE);
        g_signal_connect(stream, "notify::timestamp", G_CALLBACK(note_report), self);
        g_signal_connect(stream, "notify::error", G_CALLBACK(note_error), self);
        g_signal_connect(stream, "notify::timestamp", G_CALLBACK(finish_priming), self);
        g_ptr_array_add(self->streams, stream);
        self->unprimed++;
        gtk_media_stream_set_muted(stream, TRUE);
        gtk_media_stream_play(stream);
    }
    self->current = self->streams->pdata[chosen];
    return self;
}

void ur_player_choose(UrPlayer *self, size_t chosen)
{
    GtkMediaStream *old = self->current, *next = self->streams->pdata[chosen];
    self->current = next;
    if (next == old || self->unprimed > 0)
        return;
    const bool playing = gtk_media_stream_get_playing(old);
    const gint64 unreported =
        MIN(g_get_monotonic_time() - self->reported_at, LONGEST_REPORT_GAP_US);
    const gint64 place = gtk_media_stream_get_timestamp(old) + (playing ? unreported : 0);
    gtk_media_stream_pause(old);
    gtk_media_stream_set_volume(next, gtk_media_stream_get_volume(old));
    gtk_media_stream_set_muted(next, gtk_media_stream_get_muted(old));
    gtk_media_stream_seek(next, place < gtk_media_stream_get_duration(next) ? place : 0);
    gtk_media_stream_set_playing(next, playing);
}

GtkMediaStream *ur_player_stream(UrPlayer *self)
{
    return self->unprimed == 0 || gtk_media_stream_get_error(self->current) ? self->current : NULL;
}

static void ur_player_finalize(GObject *object)
{
    UrPlayer *self = UR_PLAYER(object);
    for (guint i = 0; i < self->streams->len; i++) {
        g_signal_handlers_disconnect_by_data(self->streams->pdata[i], self);
        gtk_media_stream_pause(self->streams->pdata[i]);
        gtk_media_file_clear(self->streams->pdata[i]);
    }
    g_ptr_array_unref(self->streams);
    G_OBJECT_CLASS(ur_player_parent_class)->finalize(object);
}

static void ur_player_class_init(UrPlayerClass *class)
{
    G_OBJECT_CLASS(class)->finalize = ur_player_finalize;
    ready_signal = ur_signal_new("ready", UR_TYPE_PLAYER);
    failed_signal = g_signal_new("failed", UR_TYPE_PLAYER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                 G_TYPE_NONE, 1, G_TYPE_STRING);
}

static void ur_player_init(UrPlayer *self)
{
    self->streams = g_ptr_array_new_with_free_func(g_object_unref);
}
