#include "app/application.h"

#include "config.h"

#define RESOURCES "/org/unroom/Unroom/"

static void load_styles(GdkDisplay *display)
{
    g_auto(GStrv) names = g_resources_enumerate_children(RESOURCES "ui", 0, NULL);
    for (char **name = names; *name; name++) {
        if (!g_str_has_suffix(*name, ".css"))
            continue;
        g_autofree char *path = g_strconcat(RESOURCES "ui/", *name, NULL);
        g_autoptr(GtkCssProvider) styles = gtk_css_provider_new();
        gtk_css_provider_load_from_resource(styles, path);
        gtk_style_context_add_provider_for_display(display, GTK_STYLE_PROVIDER(styles),
                                                   GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
    }
}

static void on_startup(GtkApplication *application)
{
    GdkDisplay *display = gdk_display_get_default();
    load_styles(display);
    gtk_icon_theme_add_resource_path(gtk_icon_theme_get_for_display(display), RESOURCES "ui/icons");
}

AdwApplication *ur_application_new(void)
{
    AdwApplication *application = adw_application_new(UR_APP_ID, G_APPLICATION_NON_UNIQUE);
    g_signal_connect(application, "startup", G_CALLBACK(on_startup), NULL);
    return application;
}
