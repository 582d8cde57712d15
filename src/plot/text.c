#include "plot/text.h"

#include <math.h>
#include <pango/pangocairo.h>

#include "core/priority.h"
#include "plot/font-lock.h"

enum { MAX_CACHED = 1024 };

/* In font sizes. Fonts disagree on these, and one borrowed glyph would move a whole line. */
#define LINE_HEIGHT 1.25
#define BASELINE 0.98

/* What most journals ask for. */
#define PRINT_FAMILY "Liberation Sans,Nimbus Sans,Arial,Sans"

typedef struct {
    PangoLayout *layout;
    UrSize size;
    double left, top; /* of the text, from the layout's origin */
} Shaped;

typedef struct {
    PangoContext *screen, *print;
    GHashTable *shaped;
    GString *key;
} Cache;

static guint hash_key(const void *key)
{
    return g_string_hash(key);
}

static gboolean same_key(const void *a, const void *b)
{
    return g_string_equal(a, b);
}

static void free_key(void *key)
{
    g_string_free(key, TRUE);
}

static void free_shaped(void *data)
{
    Shaped *shaped = data;
    g_object_unref(shaped->layout);
    g_free(shaped);
}

static void free_cache(void *data)
{
    Cache *cache = data;
    g_hash_table_unref(cache->shaped);
    g_object_unref(cache->screen);
    g_object_unref(cache->print);
    g_string_free(cache->key, TRUE);
    g_free(cache);
}

/* Hinting keeps small type crisp on a screen, but would spoil its spacing on paper. */
static PangoContext *new_context(bool hinted)
{
    PangoContext *context = pango_font_map_create_context(pango_cairo_font_map_get_default());
    cairo_font_options_t *options = cairo_font_options_create();
    cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
    cairo_font_options_set_hint_style(options,
                                      hinted ? CAIRO_HINT_STYLE_SLIGHT : CAIRO_HINT_STYLE_NONE);
    cairo_font_options_set_hint_metrics(options,
                                        hinted ? CAIRO_HINT_METRICS_ON : CAIRO_HINT_METRICS_OFF);
    pango_cairo_context_set_font_options(context, options);
    cairo_font_options_destroy(options);
    pango_context_set_round_glyph_positions(context, hinted);
    return context;
}

static Cache *thread_cache(void)
{
    static GPrivate slot = G_PRIVATE_INIT(free_cache);
    Cache *cache = g_private_get(&slot);
    if (!cache) {
        cache = g_new(Cache, 1);
        *cache = (Cache){
            .screen = new_context(true),
            .print = new_context(false),
            .shaped = g_hash_table_new_full(hash_key, same_key, free_key, free_shaped),
            .key = g_string_new(NULL),
        };
        g_private_set(&slot, cache);
    }
    return cache;
}

static Shaped *shape(PangoContext *context, const char *family, int size, const char *text,
                     UrTextFormat format)
{
    g_autoptr(PangoFontDescription) font = pango_font_description_new();
    pango_font_description_set_family(font, family);
    pango_font_description_set_absolute_size(font, size);
    pango_font_description_set_weight(font, format.bold ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL);

    PangoLayout *layout = pango_layout_new(context);
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    pango_layout_set_font_description(layout, font);
    pango_layout_set_single_paragraph_mode(layout, !format.wraps);
    pango_layout_set_text(layout, valid, -1);
    if (format.max_width > 0) {
        pango_layout_set_width(layout, (int)ceil(format.max_width) * PANGO_SCALE);
        pango_layout_set_wrap(layout, PANGO_WRAP_WORD_CHAR);
        pango_layout_set_ellipsize(layout,
                                   format.wraps ? PANGO_ELLIPSIZE_NONE : PANGO_ELLIPSIZE_END);
    }
    if (format.wraps) {
        g_autoptr(PangoAttrList) attributes = pango_attr_list_new();
        pango_attr_list_insert(attributes,
                               pango_attr_line_height_new_absolute((int)(LINE_HEIGHT * size)));
        pango_layout_set_attributes(layout, attributes);
    }
    if (format.wraps && format.align_x > 0) {
        pango_layout_set_alignment(layout,
                                   format.align_x < 1 ? PANGO_ALIGN_CENTER : PANGO_ALIGN_RIGHT);
    }

    PangoRectangle logical;
    pango_layout_get_extents(layout, NULL, &logical);
    const double em = pango_units_to_double(size);
    Shaped *shaped = g_new(Shaped, 1);
    *shaped = (Shaped){
        .layout = layout,
        .size = {pango_units_to_double(logical.width),
                 pango_layout_get_line_count(layout) * LINE_HEIGHT * em},
        .left = pango_units_to_double(logical.x),
        .top = pango_units_to_double(pango_layout_get_baseline(layout)) - BASELINE * em,
    };
    return shaped;
}

static const Shaped *look_up(const UrStyle *style, const char *text, UrTextFormat format)
{
    Cache *cache = thread_cache();
    const bool print = style->theme == UR_THEME_PRINT;
    const char *family = style->font_family ? style->font_family : print ? PRINT_FAMILY : "Sans";
    const int size =
        pango_units_from_double(ur_style_font_size(style) * (format.scale > 0 ? format.scale : 1));
    const int settings[] = {size, (int)ceil(format.max_width), print, format.bold,
                            format.wraps ? 1 + (int)(2 * format.align_x) : 0};
    g_string_truncate(cache->key, 0);
    g_string_append_len(cache->key, (const char *)settings, sizeof settings);
    g_string_append(g_string_append_c(g_string_append(cache->key, family), '\0'), text);

    Shaped *shaped = g_hash_table_lookup(cache->shaped, cache->key);
    if (!shaped) {
        if (g_hash_table_size(cache->shaped) >= MAX_CACHED)
            g_hash_table_remove_all(cache->shaped);
        shaped = shape(print ? cache->print : cache->screen, family, size, text, format);
        g_hash_table_insert(cache->shaped,
                            g_string_new_len(cache->key->str, (gssize)cache->key->len), shaped);
    }
    return shaped;
}

/* Most text fits, and then one layout serves every width. */
static const Shaped *find(const UrStyle *style, const char *text, UrTextFormat format)
{
    UrTextFormat unlimited = format;
    unlimited.max_width = 0;
    const Shaped *whole = look_up(style, text, unlimited);
    if (format.max_width <= 0 || whole->size.width <= format.max_width)
        return whole;
    return look_up(style, text, format);
}

UrSize ur_text_measure(const UrStyle *style, const char *text, UrTextFormat format)
{
    return find(style, text, format)->size;
}

UrSize ur_text_draw(const UrStyle *style, cairo_t *cr, const char *text, double x, double y,
                    UrTextFormat format)
{
    const Shaped *shaped = find(style, text, format);
    const double along = format.align_x * shaped->size.width + shaped->left;
    const double across = format.align_y * shaped->size.height + shaped->top;
    x -= format.upward ? across : along;
    y -= format.upward ? -along : across;
    if (style->theme != UR_THEME_PRINT) {
        x = round(x);
        y = round(y);
    }

    cairo_matrix_t matrix;
    cairo_get_matrix(cr, &matrix);
    cairo_move_to(cr, x, y);
    if (format.upward)
        cairo_transform(cr, &(cairo_matrix_t){.yx = -1, .xy = 1});
    ur_fonts_lock();
    pango_cairo_show_layout(cr, shaped->layout);
    ur_fonts_unlock();
    ur_priority_give_way(); /* a figure takes milliseconds, with text all through it */
    if (format.upward)
        cairo_set_matrix(cr, &matrix);
    cairo_new_path(cr);
    return shaped->size;
}
