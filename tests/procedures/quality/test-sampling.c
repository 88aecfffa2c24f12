#include "packing-list.h"
#include "support.h"

#define ENVELOPE(fields) "[)>\03606\035" fields "\036\004"

static PcSamplePlan
plan_of(PcSampling sampling, guint lot_size, double aql_percent)
{
    PcSamplePlan plan = {0};
    g_assert_true(pc_sample_plan(sampling, lot_size, aql_percent, &plan, NULL));
    return plan;
}

static void
assert_plan(PcSampling sampling, guint lot_size, double aql_percent, const char *expected)
{
    PcSamplePlan plan = plan_of(sampling, lot_size, aql_percent);
    g_autofree char *text =
        g_strdup_printf("%c %u %u/%u", plan.code_letter, plan.sample_size, plan.ac, plan.re);
    g_assert_cmpstr(text, ==, expected);
}

static PcSampling
level_two(PcScheme scheme, PcStringency stringency)
{
    return (PcSampling){scheme, PC_SAMPLING_II, stringency};
}

static guint
number_of(const char *text)
{
    return (guint)g_ascii_strtoull(text, NULL, 10);
}

/* Returns (transfer full): the cells of each row, the header first; NULL without the reference data. */
static GPtrArray *
reference_rows(const char *name)
{
    g_autofree char *path = pc_test_reference(name);
    g_autofree char *text = NULL;
    if (path == NULL)
        return NULL;
    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));

    g_auto(GStrv) lines = g_strsplit(g_strstrip(text), "\n", -1);
    GPtrArray *rows = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev);
    for (char **line = lines; *line != NULL; line++)
        g_ptr_array_add(rows, g_strsplit(g_strstrip(*line), ",", -1));
    return rows;
}

static guint
largest_of(char **range)
{
    return *range[1] != '\0' ? number_of(range[1]) : G_MAXUINT;
}

static void
test_code_letters(void)
{
    g_autoptr(GPtrArray) rows = reference_rows("sampling/code-letters.csv");
    guint checked = 0;
    if (rows == NULL)
        return;
    for (guint row = 1; row < rows->len; row++) {
        char **cells = rows->pdata[row];
        for (guint column = 2; cells[column] != NULL; column++, checked++) {
            PcSampling sampling = {0};
            g_assert_true(pc_sampling_level_parse(((char **)rows->pdata[0])[column], &sampling.level, NULL));
            g_assert_cmpint(plan_of(sampling, number_of(cells[0]), 1.0).code_letter, ==, *cells[column]);
            g_assert_cmpint(plan_of(sampling, largest_of(cells), 1.0).code_letter, ==, *cells[column]);
        }
    }
    g_assert_cmpuint(checked, ==, 105);
}

/* Tries a row of the plans with every lot range and level that leads to its letter. Returns the largest lot.
 */
static guint
check_reference_plan(char **cells, const GPtrArray *ranges)
{
    PcSampling sampling = {0};
    double aql_percent = 0;
    guint largest = 0;
    g_assert_true(pc_stringency_parse(cells[0], &sampling.stringency, NULL));
    g_assert_true(pc_aql_parse(cells[2], &aql_percent, NULL));

    for (guint row = 1; row < ranges->len; row++) {
        char **range = ranges->pdata[row];
        for (sampling.level = PC_SAMPLING_S1; sampling.level <= PC_SAMPLING_III; sampling.level++) {
            if (!g_str_equal(range[2 + sampling.level], cells[1]))
                continue;
            guint size = largest_of(range);
            g_autofree char *expected =
                g_strdup_printf("%s %u %s/%s", cells[1], MIN(size, number_of(cells[3])), cells[4], cells[5]);
            assert_plan(sampling, size, aql_percent, expected);
            largest = MAX(largest, size);
        }
    }
    return largest;
}

static void
test_plans(void)
{
    g_autoptr(GPtrArray) ranges = reference_rows("sampling/code-letters.csv");
    g_autoptr(GPtrArray) plans = ranges != NULL ? reference_rows("sampling/single-plans.csv") : NULL;
    if (plans == NULL)
        return;
    g_assert_cmpuint(plans->len - 1, ==, 768);
    for (guint row = 1; row < plans->len; row++)
        g_assert_cmpuint(check_reference_plan(plans->pdata[row], ranges), >, 0);
}

/* From MIL-STD-105E's Tables I and II. */
static void
test_examples(void)
{
    PcSampling normal = level_two(PC_SCHEME_STANDARD, PC_STRINGENCY_NORMAL);
    PcSampling tightened = level_two(PC_SCHEME_STANDARD, PC_STRINGENCY_TIGHTENED);

    assert_plan(normal, 1000, 1.0, "J 80 2/3");
    assert_plan(tightened, 1000, 1.0, "J 80 1/2");
    assert_plan(level_two(PC_SCHEME_STANDARD, PC_STRINGENCY_REDUCED), 1000, 1.0, "J 32 1/3");
    assert_plan(normal, 1000, 0.25, "J 50 0/1");
    assert_plan(normal, 1000, 0.40, "J 125 1/2");
    assert_plan(normal, 5000, 10, "L 125 21/22");
    assert_plan(tightened, 600000, 0.025, "Q 3150 1/2");
    assert_plan(normal, 10, 0.65, "B 10 0/1");
}

static void
test_schemes(void)
{
    PcSampling every = level_two(PC_SCHEME_EVERY_PANEL, PC_STRINGENCY_REDUCED);

    assert_plan(level_two(PC_SCHEME_ZERO_ACCEPTANCE, PC_STRINGENCY_NORMAL), 1000, 2.5, "J 80 0/1");
    assert_plan(level_two(PC_SCHEME_ZERO_ACCEPTANCE, PC_STRINGENCY_REDUCED), 1000, 2.5, "J 32 0/1");
    assert_plan(every, 1, 10, "A 1 0/1");
    assert_plan(every, 199, 1.0, "G 199 1/2");
    assert_plan(every, 200, 1.0, "G 200 2/3");
    assert_plan(every, 2000, 0.65, "K 2000 13/14");
    assert_plan(every, 4000000000, 10, "Q 4000000000 400000000/400000001");
}

static void
test_words(void)
{
    static const char *const good[] = {"0.065", "0,065", " .065 %", "0.0650"};
    static const char *const bad[] = {"", "%", "2", "15", "-1", "nan", "1.0x", "\xff"};
    PcSampling sampling = {0};
    PcSamplePlan plan;
    double aql = 0;

    for (gsize i = 0; i < G_N_ELEMENTS(good); i++) {
        g_assert_true(pc_aql_parse(good[i], &aql, NULL));
        g_assert_cmpfloat(aql, ==, 0.065);
    }
    for (gsize i = 0; i < G_N_ELEMENTS(bad); i++) {
        g_autoptr(GError) error = NULL;
        g_assert_false(pc_aql_parse(bad[i], &aql, &error));
        pc_assert_contains(error->message, "0.65, 1, 1.5");
    }
    g_assert_true(pc_sampling_level_parse("s3", &sampling.level, NULL));
    g_assert_cmpstr(pc_sampling_level_name(sampling.level), ==, "S-3");
    g_assert_false(pc_sampling_level_parse("IV", &sampling.level, NULL));
    g_assert_false(pc_sample_plan(sampling, 0, 1.0, &plan, NULL));
    g_assert_false(pc_sample_plan(sampling, 1, 1.0, &plan, NULL));
    g_assert_false(pc_sample_plan(sampling, 100, 2.0, &plan, NULL));
}

/* A history has a letter for each lot: n, t or r if accepted under that stringency, a capital if rejected, g
 * for the gap of a reduced plan, and a digit for a normal lot accepted with that many defectives. */
typedef struct {
    const char *name;
    const char *history;
    guint sample_size; /* at AQL 1.0 */
    const char *next;
} Switching;

static const Switching switchings[] = {
    {"first", "", 80, "normal first-lot"},
    {"one-rejected", "nnN", 80, "normal stays-normal"},
    {"two-of-two", "NN", 80, "tightened two-of-five-rejected"},
    {"two-of-five", "nNnnnN", 80, "tightened two-of-five-rejected"},
    {"two-of-six", "NnnnnN", 80, "normal stays-normal"},
    {"tightening-stays-due", "NNnnnnn", 80, "tightened two-of-five-rejected"},
    {"four-accepted", "NNtttt", 80, "tightened stays-tightened"},
    {"five-accepted", "NNttttt", 80, "normal five-accepted"},
    {"five-not-in-a-row", "NNtttTtttt", 80, "tightened stays-tightened"},
    {"new-spell", "rRN", 80, "normal stays-normal"},
    {"four-rejected", "NNTTtTT", 80, "tightened stays-tightened"},
    {"five-rejected", "NNTTtTTtT", 80, "tightened five-rejected stop"},
    {"resumed", "NNTTTTTtT", 80, "tightened stays-tightened"},
    {"stopped-again", "NNTTTTTtTTTTT", 80, "tightened five-rejected stop"},
    {"nine-accepted", "Nnnnnnnnnn", 80, "normal stays-normal"},
    {"tightened-lots-do-not-count", "tttttnnnnnnnnn", 80, "normal stays-normal"},
    /* Poisson with mean 8: P(4 or fewer) = 0.0996, P(5 or fewer) = 0.1912. */
    {"ten-accepted", "2nn2nn2nnnn", 80, "normal ten-accepted reduce"},
    {"over-the-limit", "n2nn2nnn1n", 80, "normal too-many-defectives"},
    /* exp(-2.2) = 0.111, exp(-2.4) = 0.091. */
    {"small-samples", "nnnnnnnnnnn", 20, "normal too-few-inspected"},
    {"more-small-samples", "nnnnnnnnnnnn", 20, "normal ten-accepted reduce"},
    {"reduced", "nrr", 32, "reduced stays-reduced reduce"},
    {"reduced-rejected", "rrR", 32, "normal rejected-on-reduced"},
    {"reduced-gap", "rrg", 32, "normal accepted-in-gap"},
};

static void
test_switching(gconstpointer data)
{
    const Switching *row = data;
    gsize count = strlen(row->history);
    g_autofree PcPastLot *lots = g_new0(PcPastLot, count);

    for (gsize i = 0; i < count; i++) {
        char mark = row->history[i];
        lots[i] = (PcPastLot){.accepted = !g_ascii_isupper(mark),
                              .in_gap = mark == 'g',
                              .inspected = row->sample_size,
                              .defectives = (guint)MAX(g_ascii_digit_value(mark), 0)};
        if (strchr("tT", mark) != NULL)
            lots[i].stringency = PC_STRINGENCY_TIGHTENED;
        if (strchr("rRg", mark) != NULL)
            lots[i].stringency = PC_STRINGENCY_REDUCED;
    }
    PcSwitch next = pc_sampling_switch(lots, count, 1.0);
    g_autofree char *text =
        g_strconcat(pc_stringency_name(next.stringency), " ", next.reason, next.may_reduce ? " reduce" : "",
                    next.discontinue ? " stop" : "", NULL);
    g_assert_cmpstr(text, ==, row->next);
}

typedef struct {
    const char *paper;
    const char *expected; /* "lot|model|order|supplier|size|serials", or part of the refusal */
    const char *model;    /* given beforehand, as are the next two */
    guint size;
    const char *supplier;
} Paper;

static const char *
or_empty(const char *text)
{
    return text != NULL ? text : "";
}

static void
check_paper(const Paper *paper, gboolean is_list)
{
    PcLot lot = {.model = g_strdup(paper->model), .size = paper->size, .supplier = g_strdup(paper->supplier)};
    g_autofree char *path = is_list ? pc_test_write("list.csv", paper->paper, -1) : NULL;
    g_autoptr(GError) error = NULL;
    gboolean taken = is_list ? pc_packing_list_load(&lot, path, NULL, &error)
                             : pc_carton_label_parse(&lot, paper->paper, strlen(paper->paper), &error);
    g_autofree char *id = lot.id;
    g_autofree char *model = lot.model;
    g_autofree char *order = lot.order;
    g_autofree char *supplier = lot.supplier;
    g_auto(GStrv) serials = lot.serials;

    if (!taken) {
        g_assert_error(error, PC_ERROR, PC_ERROR_INVALID);
        pc_assert_contains(error->message, paper->expected);
        g_assert_true(id == NULL && order == NULL && serials == NULL && lot.size == paper->size);
        return;
    }
    g_autofree char *joined = serials != NULL ? g_strjoinv(" ", serials) : NULL;
    g_autofree char *text = g_strdup_printf("%s|%s|%s|%s|%u|%s", or_empty(id), or_empty(model),
                                            or_empty(order), or_empty(supplier), lot.size, or_empty(joined));
    g_assert_cmpstr(text, ==, paper->expected);
}

static void
test_packing_lists(void)
{
    static const Paper papers[] = {
        {"serial\n000123\n*ab2\n", "||||2|000123 AB2"},
        {"Packing list\r\n\r\nNo.;Vendor;PO "
         "No.;P/N;Batch;S/N;Q'ty\r\n1;Acme;0045;M1;L7;A1;1\r\n2;ACME;;m1;;A2;1,00\r\nTotal;;;;;;2\r\n",
         "L7|M1|0045|Acme|2|A1 A2"},
        {"序列号,供应商,订单号,数量\nA1,光电,P9,2 pcs\nA2,,,\nA3,,,1\n", "||P9|光电|3|A1 A2 A3"},
        {"serial,model,qty\nA1,m1,2\nA2,m1,2\n", "|M1|||2|A1 A2", "M1", 2},
        {"serial\nA1\nA2\n*a1\n", "list.csv:4: the serial A1 is also on line 2"},
        {"serial,model\nA1,M1\nA2,M2\n", "list.csv:3: the model is \"M2\" here and \"M1\" before"},
        {"serial,lot\nA1,L1\nA2,\nA3,L2\n", "list.csv:4: the lot is \"L2\""},
        {"serial,supplier\nA1,X\nA2,Y\n", "list.csv:3: the supplier is \"Y\""},
        {"serial,order\nA1,4.5E+11\n", "list.csv:2: a spreadsheet has turned the order"},
        {"serial\nA1\nA 2\n", "list.csv:3: scan \"A 2\": not a serial"},
        {"serial,qty\nA1,3\nA2,3\n", "list.csv:2: the quantity is 3, but the serials from here on number 2"},
        {"serial,qty\nA1,2\nA2,1\n", "list.csv:3: a quantity of 1 begins before"},
        {"serial,qty\nA1,1.5\n", "list.csv:2: the quantity \"1.5\""},
        {"serial,qty\nA1,\"1,200\"\n", "the quantity is 1200"},
        {"serial,lot,model\nA1,L1,M1\n", "list.csv: its model is \"M1\", but \"M2\" was given", "M2"},
        {"serial,lot\nA1,L1\n", "number 1, but a size of 5 was given", NULL, 5},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(papers); i++)
        check_paper(&papers[i], TRUE);
}

static void
test_carton_labels(void)
{
    static const Paper papers[] = {
        {"\002]d1" ENVELOPE("PX9\0351PM1\0351TL7\035K45\0351KZ\035Q040\0353SBOX7\0351VAcme") "\r\n",
         "L7|M1|45|Acme|40|"},
        {ENVELOPE("Q40\0351VMaker\035SBOX7"), "|||Dealer|200|", NULL, 200, "Dealer"},
        {ENVELOPE("1TL7\035SA1\035SA2"), "L7||||2|A1 A2"},
        {ENVELOPE("Q2\035SA1\035SA2"), "||||4|", NULL, 4},
        {"]C1020952123456789937"
         "40\03510L7\035400P9\035240M1\r",
         "L7|M1|P9||40|"},
        {"(00) 095212345678901235 (02)09521234567899(3302)001250(37)40 (10)L7", "L7||||40|"},
        {ENVELOPE("1PM1\035Q1\035SA1"), "one panel's label"},
        {ENVELOPE("Q3\035SA1\035SA2"), "2 serials and a quantity of 3"},
        {ENVELOPE("SA1\035SA1"), "A1 is on it twice"},
        {ENVELOPE("1TL1\0351TL2"), "the lot is \"L2\""},
        {ENVELOPE("Q4\035Q5"), "two quantities"},
        {ENVELOPE("Q-4"), "not a count"},
        {ENVELOPE("1TL1\036"), "control character"},
        {ENVELOPE("3SBOX7"), "no lot, model, order or quantity"},
        {ENVELOPE("1TL1\035Q40"), "its quantity is 40, but a size of 30", NULL, 30},
        {ENVELOPE("1TL1\0351PM1"), "its model is \"M1\", but \"M2\"", "M2"},
        {"[)>061PM1Q40", "not a whole format 06 envelope"},
        {"]C1020952123456789037"
         "40",
         "check digit of GS1 field 02"},
        {"]C10209521", "field 02 has the wrong length"},
        {"]C199X", "unknown length"},
        {"(37)40(10)", "field 10 has the wrong length"},
        {"(10)Lß7", "keyboard layout"},
        {"LOT42", "neither"},
        {"", "neither"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(papers); i++)
        check_paper(&papers[i], FALSE);
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    g_test_add_func("/sampling/code-letters", test_code_letters);
    g_test_add_func("/sampling/plans", test_plans);
    g_test_add_func("/sampling/examples", test_examples);
    g_test_add_func("/sampling/schemes", test_schemes);
    g_test_add_func("/sampling/words", test_words);
    for (gsize i = 0; i < G_N_ELEMENTS(switchings); i++) {
        g_autofree char *path = g_strconcat("/sampling/switching/", switchings[i].name, NULL);
        g_test_add_data_func(path, &switchings[i], test_switching);
    }
    g_test_add_func("/sampling/packing-lists", test_packing_lists);
    g_test_add_func("/sampling/carton-labels", test_carton_labels);
    return g_test_run();
}
