#include "app/scores/key-score.h"

#include <glib/gi18n.h>

#include "app/scores/score-text.h"
#include "app/widgets.h"

struct _UrKeyScore {
    GtkBox parent;
    GtkInscription *value, *pinned;
    GtkLabel *caption;
    const UrScoreField *field;
};

G_DEFINE_FINAL_TYPE(UrKeyScore, ur_key_score, GTK_TYPE_BOX)

static double mean_of(const UrResult *result, const UrScoreField *field)
{
    if (!result)
        return NAN;
    const UrScore mean = ur_score_mean(result->scores, result->row_count);
    return ur_score_value(&mean, field);
}

void ur_key_score_show(UrKeyScore *self, const UrResult *result, const UrResult *pinned,
                       UrVerdict verdict)
{
    const UrScoreField *field = self->field;
    const double value = mean_of(result, field);
    g_autofree char *number = ur_score_text(value, field->decimals, field->better > 0);
    g_autofree char *text =
        g_strjoin(" ", number, isnan(value) || !*field->unit ? NULL : field->unit, NULL);
    gtk_inscription_set_text(self->value, text);
    ur_set_css_class(self->value, "success", verdict == UR_VERDICT_HELPS);
    ur_set_css_class(self->value, "warning", verdict == UR_VERDICT_LITTLE);
    ur_set_css_class(self->value, "error", verdict == UR_VERDICT_HARMS);

    g_autofree char *kept =
        ur_score_text(mean_of(pinned, field), field->decimals, field->better > 0);
    /* Translators: the pinned result's score, such as "+8.2". Keep it short. */
    g_autofree char *comparison = g_strdup_printf(_("Pinned: %s"), kept);
    gtk_inscription_set_text(self->pinned, comparison);
    gtk_widget_set_visible(GTK_WIDGET(self->pinned), pinned != NULL);
}

UrKeyScore *ur_key_score_new(const char *name)
{
    const UrScoreField *field = ur_score_field_named(name);
    UrKeyScore *self =
        g_object_new(UR_TYPE_KEY_SCORE, "name", name, "tooltip-text", _(field->help), NULL);
    self->field = field;
    gtk_label_set_text(self->caption, _(field->label));
    /* A sign, two digits, the decimals and the unit. */
    gtk_inscription_set_min_chars(self->value, (field->decimals ? 5 : 4) + (*field->unit ? 3 : 0));
    return self;
}

static void ur_key_score_class_init(UrKeyScoreClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    ur_set_template(widget, "key-score");
    UR_BIND_CHILDREN(widget, UrKeyScore, value, pinned, caption);
}

static void ur_key_score_init(UrKeyScore *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
