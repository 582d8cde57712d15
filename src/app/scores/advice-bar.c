#include "app/scores/advice-bar.h"

#include "app/job.h"
#include "app/widgets.h"
#include "scene/routing.h"
#include "study/advice.h"
#include "study/verdict.h"

struct _UrAdviceBar {
    GtkBox parent;
    GtkLabel *advice;
    GtkWidget *try_causal, *choices;
    GtkLabel *choice_text;
    UrSession *session;
    bool is_asking;
};

G_DEFINE_FINAL_TYPE(UrAdviceBar, ur_advice_bar, GTK_TYPE_BOX)

typedef struct {
    UrResult *result;
    char *advice;
} Job;

static void free_job(void *data)
{
    Job *job = data;
    ur_result_unref(job->result);
    g_free(job->advice);
    g_free(job);
}

static bool advise(void *data, const UrProgress *progress, GError **error)
{
    Job *job = data;
    g_auto(GStrv) sentences = ur_result_advice(job->result);
    g_autofree char *advice = g_strjoinv(" ", sentences);
    const UrScore mean = ur_score_mean(job->result->scores, job->result->row_count);
    g_autofree char *left_out = ur_describe_left_out(&mean.listening);
    job->advice = g_strjoin(" ", advice, left_out, NULL);
    g_strstrip(job->advice);
    return true;
}

static void show_choices(UrAdviceBar *self, char *const *notes)
{
    gtk_widget_set_visible(self->choices, notes != NULL);
    if (!notes)
        return;
    g_autofree char *joined = g_strjoinv("\n\n", (char **)notes);
    g_autofree char *text = g_utf8_make_valid(joined, -1);
    ur_label_update(self->choice_text, text);
}

static void follow_result(UrAdviceBar *self);

static void show_advice(GtkWidget *owner, void *data, const GError *error)
{
    UrAdviceBar *self = UR_ADVICE_BAR(owner);
    const Job *job = data;
    self->is_asking = false;
    if (job->result != ur_session_result(self->session)) {
        follow_result(self);
        return;
    }
    const bool has_listeners = ur_scene_has_listeners(job->result->scene);
    ur_label_update(self->advice, job->advice);
    gtk_widget_set_visible(self->try_causal,
                           !has_listeners && ur_result_verdict(job->result) != UR_VERDICT_HELPS);
    show_choices(self, has_listeners ? ur_session_notes(self->session) : NULL);
    gtk_widget_set_visible(owner, *job->advice != '\0');
}

/* Finding where to measure next is a search, so it stays off the main thread. */
static void follow_result(UrAdviceBar *self)
{
    const UrResult *result = ur_session_result(self->session);
    if (!result)
        gtk_widget_set_visible(GTK_WIDGET(self), FALSE);
    if (!result || self->is_asking)
        return;
    self->is_asking = true;
    Job *job = g_new0(Job, 1);
    job->result = ur_result_ref(result);
    ur_job_start(GTK_WIDGET(self), NULL, advise, show_advice, job, free_job);
}

GtkWidget *ur_advice_bar_new(UrSession *session)
{
    UrAdviceBar *self = g_object_new(UR_TYPE_ADVICE_BAR, NULL);
    self->session = ur_session_attach(self, session);
    ur_session_connect(session, "result-changed", follow_result, self);
    follow_result(self);
    return GTK_WIDGET(self);
}

static void ur_advice_bar_class_init(UrAdviceBarClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    ur_set_template(widget, "advice-bar");
    UR_BIND_CHILDREN(widget, UrAdviceBar, advice, try_causal, choices, choice_text);
}

static void ur_advice_bar_init(UrAdviceBar *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
