#include "app/job.h"

#include <pthread.h>

#include "core/priority.h"

enum { POLL_MS = 100 };

typedef struct {
    GtkWidget *owner; /* weak; NULL once nobody waits for the job */
    UrJobBar *bar;    /* NULL once it no longer shows this job */
    UrJobWork work;
    UrJobDone done;
    void *data;
    GDestroyNotify free_data;
    UrProgress progress;
    GError *error;
    pthread_t thread;
    pthread_mutex_t lock; /* over the two below */
    double fraction;
    char stage[160];
} Job;

struct _UrJobBar {
    GtkBox parent;
    GtkLabel *stage;
    GtkProgressBar *progress;
    Job *job;
    guint poll;
};

G_DEFINE_FINAL_TYPE(UrJobBar, ur_job_bar, GTK_TYPE_BOX)

static GParamSpec *busy_property;
static unsigned running;

static gboolean show_progress(void *data)
{
    UrJobBar *self = data;
    pthread_mutex_lock(&self->job->lock);
    const double fraction = self->job->fraction;
    g_autofree char *stage = g_utf8_make_valid(self->job->stage, -1);
    pthread_mutex_unlock(&self->job->lock);

    gtk_label_set_text(self->stage, stage);
    if (fraction > 0)
        gtk_progress_bar_set_fraction(self->progress, fraction);
    else
        gtk_progress_bar_pulse(self->progress);
    gtk_widget_set_visible(GTK_WIDGET(self), TRUE);
    return G_SOURCE_CONTINUE;
}

/* The bar appears at the first poll, so that a short job makes nothing flicker. */
static void show_job(UrJobBar *self, Job *job)
{
    if (self->job)
        self->job->bar = NULL;
    self->job = job;
    g_clear_handle_id(&self->poll, g_source_remove);
    if (job)
        self->poll = g_timeout_add(POLL_MS, show_progress, self);
    else
        gtk_widget_set_visible(GTK_WIDGET(self), FALSE);
    g_object_notify_by_pspec(G_OBJECT(self), busy_property);
}

static void forget_owner(Job *job)
{
    if (job->owner)
        g_signal_handlers_disconnect_by_data(job->owner, job);
    g_clear_weak_pointer(&job->owner);
}

static void abandon(Job *job)
{
    g_cancellable_cancel(job->progress.cancellable);
    forget_owner(job);
    if (job->bar)
        show_job(job->bar, NULL);
}

static void report(double fraction, const char *stage, void *data)
{
    Job *job = data;
    pthread_mutex_lock(&job->lock);
    job->fraction = fraction;
    if (stage)
        g_strlcpy(job->stage, stage, sizeof job->stage);
    pthread_mutex_unlock(&job->lock);
}

static gboolean finish(void *data)
{
    Job *job = data;
    pthread_join(job->thread, NULL);
    GtkWidget *owner = job->owner;
    forget_owner(job);
    if (job->bar)
        show_job(job->bar, NULL);
    if (owner)
        job->done(owner, job->data, job->error);
    if (job->free_data)
        job->free_data(job->data);
    g_clear_error(&job->error);
    g_object_unref(job->progress.cancellable);
    pthread_mutex_destroy(&job->lock);
    g_free(job);
    running--;
    return G_SOURCE_REMOVE;
}

static void *run(void *data)
{
    ur_priority_step_back();
    Job *job = data;
    if (!job->work(job->data, &job->progress, &job->error) && !job->error)
        g_cancellable_set_error_if_cancelled(job->progress.cancellable, &job->error);
    g_idle_add_full(G_PRIORITY_DEFAULT, finish, job, NULL);
    return NULL;
}

void ur_job_start(GtkWidget *owner, UrJobBar *bar, UrJobWork work, UrJobDone done, void *data,
                  GDestroyNotify free_data)
{
    Job *job = g_new(Job, 1);
    *job = (Job){.bar = bar, .work = work, .done = done, .data = data, .free_data = free_data};
    job->progress = (UrProgress){g_cancellable_new(), report, job};
    pthread_mutex_init(&job->lock, NULL);
    g_set_weak_pointer(&job->owner, owner);
    g_signal_connect_swapped(owner, "unrealize", G_CALLBACK(abandon), job);
    if (bar && bar->job)
        abandon(bar->job);
    if (bar)
        show_job(bar, job);
    running++;
    if (pthread_create(&job->thread, NULL, run, job) != 0)
        g_error("Cannot start a thread");
}

unsigned ur_jobs_running(void)
{
    return running;
}

bool ur_job_bar_is_busy(UrJobBar *self)
{
    return self->job != NULL;
}

void ur_job_bar_cancel(UrJobBar *self)
{
    if (self->job)
        g_cancellable_cancel(self->job->progress.cancellable);
}

static void get_property(GObject *object, guint id, GValue *value, GParamSpec *property)
{
    g_value_set_boolean(value, ur_job_bar_is_busy(UR_JOB_BAR(object)));
}

static void dispose(GObject *object)
{
    UrJobBar *self = UR_JOB_BAR(object);
    if (self->job)
        self->job->bar = NULL;
    self->job = NULL;
    g_clear_handle_id(&self->poll, g_source_remove);
    G_OBJECT_CLASS(ur_job_bar_parent_class)->dispose(object);
}

static void ur_job_bar_class_init(UrJobBarClass *class)
{
    G_OBJECT_CLASS(class)->get_property = get_property;
    G_OBJECT_CLASS(class)->dispose = dispose;
    busy_property = g_param_spec_boolean("busy", NULL, NULL, FALSE, G_PARAM_READABLE);
    g_object_class_install_property(G_OBJECT_CLASS(class), 1, busy_property);

    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    gtk_widget_class_set_template_from_resource(widget, "/org/unroom/Unroom/ui/job-bar.ui");
    gtk_widget_class_bind_template_child(widget, UrJobBar, stage);
    gtk_widget_class_bind_template_child(widget, UrJobBar, progress);
    gtk_widget_class_bind_template_callback(widget, ur_job_bar_cancel);
}

static void ur_job_bar_init(UrJobBar *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
