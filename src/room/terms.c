#include "room/terms.h"

/* Against the largest coefficient: what only rounding has left, as in the cosine of 90°. */
#define ROUNDING 1e-12

/* Coefficients by the factors along x, y and z. */
typedef struct {
    size_t side;
    double *at;
} Table;

static double *entry(const Table *table, int x, int y, int z)
{
    return &table->at[((size_t)x * table->side + (size_t)y) * table->side + (size_t)z];
}

static void multiply(const Table *table, const UrPolynomial *sent, const UrPolynomial *heard)
{
    UR_EACH_MONOMIAL (sent->degree, a, b, c)
        UR_EACH_MONOMIAL (sent->at[a][b][c] != 0 ? heard->degree : -1, d, e, f)
            *entry(table, 2 * (a + d) + a % 2, 2 * (b + e) + b % 2, 2 * (c + f) + c % 2) +=
                sent->at[a][b][c] * heard->at[d][e][f];
}

/* Runs its body for the factors of each term of that degree, in the order of x. */
/* NOLINTBEGIN(bugprone-macro-parentheses): the arguments name variables */
#define EACH_TERM(degree, x, y, z)                                                                 \
    for (int x = 0; (x) / 2 <= (degree); (x)++)                                                    \
        for (int y = 0; (x) / 2 + (y) / 2 <= (degree); (y)++)                                      \
            for (int z = 2 * ((degree) - (x) / 2 - (y) / 2);                                       \
                 (x) / 2 + (y) / 2 + (z) / 2 == (degree); (z)++)
/* NOLINTEND(bugprone-macro-parentheses) */

/* Each degree costs a transform. As x² + y² + z² is 1, terms can be raised into the highest two. */
static void raise_terms(const Table *table, int highest)
{
    for (int degree = 0; degree + 2 <= highest; degree++) {
        EACH_TERM (degree, x, y, z) {
            const double coefficient = *entry(table, x, y, z);
            *entry(table, x + 4, y, z) += coefficient;
            *entry(table, x, y + 4, z) += coefficient;
            *entry(table, x, y, z + 4) += coefficient;
        }
    }
}

static void add_group(UrTerms *terms, GArray *list, const Table *table, size_t channel, int degree)
{
    double largest = 0;
    for (size_t i = 0; i < table->side * table->side * table->side; i++)
        largest = fmax(largest, fabs(table->at[i]));
    const size_t first = list->len;
    EACH_TERM (degree, x, y, z) {
        const UrTerm term = {{x, y, z}, *entry(table, x, y, z)};
        if (fabs(term.coefficient) <= ROUNDING * largest)
            continue;
        g_array_append_val(list, term);
        for (int axis = 0; axis < 3; axis++) {
            terms->factor_count += !terms->is_used[axis][term.factors[axis]];
            terms->is_used[axis][term.factors[axis]] = true;
        }
    }
    if (list->len > first)
        terms->groups[terms->group_count++] = (UrTermGroup){channel, degree, first, list->len};
}

UrTerms *ur_terms_new(const UrPolynomial *sent, const UrPolynomial *heard, size_t channels)
{
    UrTerms *terms = g_new0(UrTerms, 1);
    GArray *list = g_array_new(FALSE, FALSE, sizeof(UrTerm));
    terms->channels = channels;
    for (size_t channel = 0; channel < channels; channel++) {
        const int degree = sent->degree + heard[channel].degree;
        const size_t side = 2 * ((size_t)degree + 1);
        g_autofree double *coefficients = g_new0(double, (side * side * side));
        const Table table = {side, coefficients};
        multiply(&table, sent, &heard[channel]);
        raise_terms(&table, degree);
        for (int kept = MAX(0, degree - 1); kept <= degree; kept++)
            add_group(terms, list, &table, channel, kept);
        terms->degree = MAX(terms->degree, degree);
    }
    terms->term_count = list->len;
    terms->terms = (UrTerm *)(void *)g_array_free(list, FALSE);
    return terms;
}

void ur_terms_free(UrTerms *terms)
{
    g_free(terms->terms);
    g_free(terms);
}
