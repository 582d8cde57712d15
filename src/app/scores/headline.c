#include "app/scores/headline.h"

#include <glib/gi18n.h>

#include "app/scores/shown-pair.h"
#include "app/scores/verdict.h"
#include "app/widgets.h"
#include "study/warnings.h"

typedef struct {
    GtkInscription *value, *pinned;
    const UrScoreField *field;
} Figure;

struct _UrHeadline {
    GtkBox parent;
    Figure gain, colouration;
    GtkLabel *sentence, *basis, *trouble, *doubts;
    GtkWidget *summary, *verdict, *banner, *locate, *doubt_banner;
    UrSession *session;
};

G_DEFINE_FINAL_TYPE(UrHeadline, ur_headline, GTK_TYPE_BOX)

static void set_tone(void *widget, UrVerdictTone tone)
{
    static const char *const classes[] = {
        [UR_TONE_GOOD] = "success", [UR_TONE_DOUBTFUL] = "warning", [UR_TONE_BAD] = "error"};
    for (UrVerdictTone other = UR_TONE_GOOD; other <= UR_TONE_BAD; other++)
        ur_set_css_class(widget, classes[other], other == tone);
}

static double mean_of(const UrResult *result, const UrScoreField *field)
{
    if (!result)
        return NAN;
    const UrScore mean = ur_score_mean(result->scores, result->row_count);
    return ur_score_value(&mean, field);
}

static void show_figure(const Figure *figure, const UrResult *result, const UrResult *pinned)
{
    const bool with_plus = figure->field->better > 0;
    const double value = mean_of(result, figure->field);
    g_autofree char *number = ur_score_text(value, 1, with_plus);
    g_autofree char *text = g_strconcat(number, isnan(value) ? NULL : " dB", NULL);
    gtk_inscription_set_text(figure->value, text);

    g_autofree char *kept = ur_score_text(mean_of(pinned, figure->field), 1, with_plus);
    /* Translators: the pinned result's score, such as "+8.2". Keep it short. */
    g_autofree char *comparison = g_strdup_printf(_("Pinned: %s"), kept);
    gtk_inscription_set_text(figure->pinned, comparison);
    gtk_widget_set_visible(GTK_WIDGET(figure->pinned), pinned != NULL);
}

static void show_result(UrHeadline *self)
{
    const UrResult *result = ur_session_result(self->session);
    show_figure(&self->gain, result, ur_session_pinned(self->session));
    show_figure(&self->colouration, result, ur_session_pinned(self->session));
    UrHeadlineVerdict verdict = {UR_TONE_NEUTRAL, _("No result yet")};
    if (result) {
        const UrScore mean = ur_score_mean(result->scores, result->row_count);
        verdict = ur_verdict(&mean);
    }
    ur_label_update(self->sentence, verdict.sentence);
    ur_label_update(self->basis, result ? ur_verdict_basis(result->truth->against) : "");
    const bool coloured = verdict.tone == UR_TONE_DOUBTFUL;
    set_tone(self->gain.value, coloured ? UR_TONE_GOOD : verdict.tone);
    set_tone(self->colouration.value, coloured ? UR_TONE_DOUBTFUL : UR_TONE_NEUTRAL);
}

static void show_state(UrHeadline *self)
{
    const GError *error = ur_session_error(self->session);
    const bool stopped = ur_session_state(self->session) == UR_SESSION_CANCELLED ||
                         ur_session_extras_cancelled(self->session);
    g_autofree char *failure = NULL;
    if (error) {
        g_autofree char *cause = g_utf8_make_valid(error->message, -1);
        failure = g_strdup_printf(_("This scene cannot be computed: %s"), cause);
    }
    if (error || stopped)
        ur_label_update(self->trouble,
                        error ? failure : _("Stopped. What is shown is not up to date."));
    gtk_widget_set_visible(self->banner, error || stopped);
    gtk_widget_set_visible(self->locate,
                           error && ur_session_scene(self->session)->recordings.count > 0);
}

/* From the scene, not the result, so that they also show while it computes or fails. */
static void show_doubts(UrHeadline *self)
{
    g_auto(GStrv) doubts = ur_scene_list_doubts(ur_session_scene(self->session));
    g_autofree char *text = g_strjoinv("\n", doubts);
    ur_label_update(self->doubts, text);
    gtk_widget_set_visible(self->doubt_banner, doubts[0] != NULL);
}

static void on_resume(UrHeadline *self)
{
    ur_session_resume(self->session);
}

GtkWidget *ur_headline_new(UrSession *session)
{
    UrHeadline *self = g_object_new(UR_TYPE_HEADLINE, NULL);
    self->session = ur_session_attach(self, session);
    gtk_box_append(GTK_BOX(self->summary), ur_shown_pair_new(session));
    ur_session_connect(session, "result-changed", show_result, self);
    ur_session_connect(session, "pinned-changed", show_result, self);
    ur_session_connect(session, "state-changed", show_state, self);
    ur_session_connect(session, "scene-changed", show_doubts, self);
    show_doubts(self);
    show_result(self);
    show_state(self);
    return GTK_WIDGET(self);
}

GtkWidget *ur_headline_verdict(UrHeadline *self)
{
    return self->verdict;
}

static void ur_headline_class_init(UrHeadlineClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    ur_set_template(widget, "headline");
    UR_BIND_CHILDREN(widget, UrHeadline, gain.value, gain.pinned, colouration.value,
                     colouration.pinned, sentence, basis, trouble, summary, verdict, banner, locate,
                     doubts, doubt_banner);
    UR_BIND_CALLBACKS(widget, on_resume);
}

static void choose_field(Figure *figure, size_t offset)
{
    size_t count = 0;
    figure->field = ur_score_fields(&count);
    while (figure->field->offset != offset)
        figure->field++;
    gtk_widget_set_tooltip_text(gtk_widget_get_parent(GTK_WIDGET(figure->value)),
                                _(figure->field->help));
}

static void ur_headline_init(UrHeadline *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    choose_field(&self->gain, offsetof(UrScore, matched_dr_db));
    choose_field(&self->colouration, offsetof(UrScore, colouration_db));
}
