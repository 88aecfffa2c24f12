/* The bytes are a series of entries: a part's number, the index of an item in it, and that item's fields.
 * With CUT added to the number, the index is the part's new length, and no fields follow.
 *
 * Integers take 7 bits a byte, lowest first. Reals are IEEE 754, little-endian. Text and bytes follow their
 * length plus one, and 0 is NULL. */
#include "record-pack.h"

#include <string.h>

#define CUT 0x40
#define MORE 0x80U

typedef enum {
    END,
    NAME, /* text that is never NULL */
    TEXT,
    SHARED_TEXT, /* a GRefString */
    CHARS,       /* an array of @bound */
    CHOICE,      /* an enum or a gboolean, below @bound */
    INT64,
    REAL,
    BYTES,
    FLOATS,
} Type;

typedef struct {
    Type type;
    gsize offset;
    guint bound;
} Field;

#define N_OUTCOMES (PC_OUTCOME_FAIL + 1)

static const Field run_fields[] = {
    {TEXT, offsetof(PcRecord, id)},
    {CHOICE, offsetof(PcRecord, purpose), PC_N_PURPOSES},
    {TEXT, offsetof(PcRecord, serial)},
    {TEXT, offsetof(PcRecord, hw)},
    {TEXT, offsetof(PcRecord, fw)},
    {TEXT, offsetof(PcRecord, date_code)},
    {TEXT, offsetof(PcRecord, specification)},
    {TEXT, offsetof(PcRecord, lot)},
    {TEXT, offsetof(PcRecord, operator_name)},
    {TEXT, offsetof(PcRecord, station)},
    {TEXT, offsetof(PcRecord, software)},
    {CHOICE, offsetof(PcRecord, simulated), 2},
    {INT64, offsetof(PcRecord, started_ms)},
    {REAL, offsetof(PcRecord, duration_s)},
    {CHOICE, offsetof(PcRecord, verdict), N_OUTCOMES},
    {CHOICE, offsetof(PcRecord, marginal), 2},
    {BYTES, offsetof(PcRecord, edid)},
    {END},
};

static const Field source_fields[] = {
    {TEXT, offsetof(PcSource, name)},
    {TEXT, offsetof(PcSource, sha256)},
    {SHARED_TEXT, offsetof(PcSource, text)},
    {END},
};

static const Field deviation_fields[] = {{NAME, 0}, {END}};

static const Field step_fields[] = {
    {NAME, offsetof(PcStepResult, id)},
    {CHOICE, offsetof(PcStepResult, outcome), N_OUTCOMES},
    {TEXT, offsetof(PcStepResult, message)},
    {TEXT, offsetof(PcStepResult, cause)},
    {TEXT, offsetof(PcStepResult, instrument)},
    {REAL, offsetof(PcStepResult, duration_s)},
    {END},
};

static const Field measurement_fields[] = {
    {NAME, offsetof(PcMeasurement, id)},
    {NAME, offsetof(PcMeasurement, step)},
    {REAL, offsetof(PcMeasurement, value)},
    {TEXT, offsetof(PcMeasurement, text)},
    {TEXT, offsetof(PcMeasurement, expected)},
    {NAME, offsetof(PcMeasurement, unit)},
    {REAL, offsetof(PcMeasurement, limit.min)},
    {REAL, offsetof(PcMeasurement, limit.typ)},
    {REAL, offsetof(PcMeasurement, limit.max)},
    {REAL, offsetof(PcMeasurement, guard_band)},
    {CHOICE, offsetof(PcMeasurement, outcome), N_OUTCOMES},
    {END},
};

static const Field instrument_fields[] = {
    {NAME, offsetof(PcInstrumentUse, role)},
    {TEXT, offsetof(PcInstrumentUse, driver)},
    {TEXT, offsetof(PcInstrumentUse, identity)},
    {TEXT, offsetof(PcInstrumentUse, calibration_due)},
    {END},
};

static const Field trace_fields[] = {
    {NAME, offsetof(PcTrace, id)},       {TEXT, offsetof(PcTrace, unit)},
    {REAL, offsetof(PcTrace, start_ms)}, {REAL, offsetof(PcTrace, interval_ms)},
    {FLOATS, offsetof(PcTrace, values)}, {END},
};

static const Field fact_fields[] = {{NAME, offsetof(PcFact, key)}, {TEXT, offsetof(PcFact, value)}, {END}};

static const Field photo_fields[] = {
    {NAME, offsetof(PcPhoto, name)},
    {NAME, offsetof(PcPhoto, picture)},
    {BYTES, offsetof(PcPhoto, data)},
    {END},
};

static const Field defect_fields[] = {
    {CHOICE, offsetof(PcDefect, kind), PC_N_DEFECT_KINDS},
    {REAL, offsetof(PcDefect, x_mm)},
    {REAL, offsetof(PcDefect, y_mm)},
    {REAL, offsetof(PcDefect, size_mm)},
    {REAL, offsetof(PcDefect, length_mm)},
    {CHARS, offsetof(PcDefect, picture), sizeof((PcDefect *)NULL)->picture},
    {END},
};

typedef enum {
    SINGLE,   /* one item, inside the record */
    POINTERS, /* a GPtrArray of items */
    STRINGS,  /* a GPtrArray whose slots are the items */
    VALUES,   /* a GArray */
} Shape;

typedef struct {
    Shape shape;
    gsize offset;
    gsize item_size;
    const Field *fields;
} Part;

static const Part parts[] = {
    {SINGLE, 0, 0, run_fields},
    {SINGLE, offsetof(PcRecord, model), 0, source_fields},
    {SINGLE, offsetof(PcRecord, plan), 0, source_fields},
    {STRINGS, offsetof(PcRecord, deviations), 0, deviation_fields},
    {POINTERS, offsetof(PcRecord, steps), sizeof(PcStepResult), step_fields},
    {POINTERS, offsetof(PcRecord, measurements), sizeof(PcMeasurement), measurement_fields},
    {POINTERS, offsetof(PcRecord, instruments), sizeof(PcInstrumentUse), instrument_fields},
    {POINTERS, offsetof(PcRecord, traces), sizeof(PcTrace), trace_fields},
    {POINTERS, offsetof(PcRecord, facts), sizeof(PcFact), fact_fields},
    {POINTERS, offsetof(PcRecord, photos), sizeof(PcPhoto), photo_fields},
    {VALUES, offsetof(PcRecord, defects), sizeof(PcDefect), defect_fields},
};

static guint
count_items(const PcRecord *record, const Part *part)
{
    if (part->shape == SINGLE)
        return 1;
    return part->shape == VALUES ? G_STRUCT_MEMBER(GArray *, record, part->offset)->len
                                 : G_STRUCT_MEMBER(GPtrArray *, record, part->offset)->len;
}

static char *
item_at(const PcRecord *record, const Part *part, guint index)
{
    void *member = G_STRUCT_MEMBER_P(record, part->offset);

    if (part->shape == SINGLE)
        return member;
    if (part->shape == VALUES)
        return (*(GArray **)member)->data + index * part->item_size;

    gpointer *slot = &(*(GPtrArray **)member)->pdata[index];
    return part->shape == STRINGS ? (char *)slot : *slot;
}

static gboolean
same_floats(const GArray *a, const GArray *b)
{
    return a->len == b->len && (a->len == 0 || memcmp(a->data, b->data, a->len * sizeof(float)) == 0);
}

static gboolean
same_field(const Field *field, const void *a, const void *b)
{
    switch (field->type) {
    case CHARS:
        return strcmp(a, b) == 0;
    case CHOICE:
        return memcmp(a, b, sizeof(int)) == 0;
    case INT64:
    case REAL:
        return memcmp(a, b, sizeof(guint64)) == 0;
    case FLOATS:
        return same_floats(*(GArray *const *)a, *(GArray *const *)b);
    default:
        break;
    }

    const void *left = *(void *const *)a;
    const void *right = *(void *const *)b;
    if (left == NULL || right == NULL)
        return left == right;
    return field->type == BYTES ? g_bytes_equal(left, right) : strcmp(left, right) == 0;
}

static gboolean
same_item(const Field *fields, const char *a, const char *b)
{
    for (const Field *field = fields; field->type != END; field++)
        if (!same_field(field, a + field->offset, b + field->offset))
            return FALSE;
    return TRUE;
}

static void
put_integer(GString *out, guint64 value)
{
    for (; value >= MORE; value >>= 7)
        g_string_append_c(out, (char)(value | MORE));
    g_string_append_c(out, (char)value);
}

static void
put_span(GString *out, const void *data, gsize length)
{
    put_integer(out, length + 1);
    if (length > 0)
        g_string_append_len(out, data, (gssize)length);
}

/* To little-endian, or back. */
static void
order_bytes(char *data, gsize length, gsize width)
{
    for (gsize at = 0; G_BYTE_ORDER == G_BIG_ENDIAN && at < length; at += width) {
        for (gsize i = 0; i < width / 2; i++) {
            const char byte = data[at + i];

            data[at + i] = data[at + width - 1 - i];
            data[at + width - 1 - i] = byte;
        }
    }
}

static void
put_floats(GString *out, const GArray *values)
{
    const gsize length = values->len * sizeof(float);

    put_span(out, values->data, length);
    order_bytes(out->str + out->len - length, length, sizeof(float));
}

static void
put_field(GString *out, const Field *field, const void *member)
{
    if (field->type == CHOICE) {
        put_integer(out, field->bound == 2 ? *(const int *)member != 0 : *(const guint *)member);
    } else if (field->type == INT64 || field->type == REAL) {
        g_string_append_len(out, member, sizeof(guint64));
        order_bytes(out->str + out->len - sizeof(guint64), sizeof(guint64), sizeof(guint64));
    } else if (field->type == CHARS) {
        put_span(out, member, strlen(member));
    } else if (*(void *const *)member == NULL) {
        put_integer(out, 0);
    } else if (field->type == FLOATS) {
        put_floats(out, *(GArray *const *)member);
    } else if (field->type == BYTES) {
        GBytes *bytes = *(GBytes *const *)member;
        put_span(out, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
    } else {
        put_span(out, *(char *const *)member, strlen(*(char *const *)member));
    }
}

void
pc_record_pack(const PcRecord *record, const PcRecord *earlier, GString *out)
{
    for (guint number = 0; number < G_N_ELEMENTS(parts); number++) {
        const Part *part = &parts[number];
        const guint count = count_items(record, part);
        const guint known = count_items(earlier, part);

        if (count < known) {
            put_integer(out, CUT + number);
            put_integer(out, count);
        }
        for (guint i = 0; i < count; i++) {
            const char *item = item_at(record, part, i);

            if (i < known && same_item(part->fields, item, item_at(earlier, part, i)))
                continue;
            put_integer(out, number);
            put_integer(out, i);
            for (const Field *field = part->fields; field->type != END; field++)
                put_field(out, field, item + field->offset);
        }
    }
}

typedef struct {
    const char *data;
    gsize left;
    gboolean bad;
} Reader;

/* NULL if there are not so many. */
static const char *
take(Reader *in, guint64 length)
{
    const char *start = in->data;

    in->bad |= length > in->left;
    if (in->bad)
        return NULL;
    in->data += length;
    in->left -= length;
    return start;
}

static guint64
take_integer(Reader *in)
{
    guint64 value = 0;

    for (guint shift = 0; shift < 64; shift += 7) {
        const guint8 *byte = (const guint8 *)take(in, 1);

        if (byte == NULL)
            break;
        value |= (guint64)(*byte & ~MORE) << shift;
        if (*byte < MORE)
            return value;
    }
    in->bad = TRUE;
    return 0;
}

static void
set_floats(GArray **values, const char *data, gsize length)
{
    if (*values == NULL)
        *values = g_array_new(FALSE, FALSE, sizeof(float));
    g_array_set_size(*values, 0);
    g_array_append_vals(*values, data, (guint)(length / sizeof(float)));
    order_bytes((*values)->data, (*values)->len * sizeof(float), sizeof(float));
}

static void
take_span(Reader *in, const Field *field, void *member)
{
    const guint64 mark = take_integer(in);
    const char *data = mark > 0 ? take(in, mark - 1) : NULL;
    const gsize length = data != NULL ? mark - 1 : 0;

    if (field->type == FLOATS) {
        set_floats(member, data, length);
    } else if (field->type == BYTES) {
        g_clear_pointer((GBytes **)member, g_bytes_unref);
        *(GBytes **)member = data != NULL ? g_bytes_new(data, length) : NULL;
    } else if (field->type == SHARED_TEXT) {
        g_clear_pointer((char **)member, g_ref_string_release);
        *(char **)member = data != NULL ? g_ref_string_new_len(data, (gssize)length) : NULL;
    } else if (field->type == CHARS) {
        in->bad |= length >= field->bound;
        memset(member, 0, field->bound);
        if (!in->bad && data != NULL)
            memcpy(member, data, length);
    } else {
        in->bad |= field->type == NAME && data == NULL;
        g_free(*(char **)member);
        *(char **)member = g_strndup(data, length);
    }
}

static void
take_field(Reader *in, const Field *field, void *member)
{
    if (field->type == CHOICE) {
        const guint64 value = take_integer(in);

        in->bad |= value >= field->bound;
        *(guint *)member = (guint)value;
    } else if (field->type == INT64 || field->type == REAL) {
        const char *data = take(in, sizeof(guint64));

        if (data != NULL)
            order_bytes(memcpy(member, data, sizeof(guint64)), sizeof(guint64), sizeof(guint64));
    } else {
        take_span(in, field, member);
    }
}

/* Grows by one blank item at most. */
static void
resize(PcRecord *record, const Part *part, guint count)
{
    void *member = G_STRUCT_MEMBER_P(record, part->offset);

    if (part->shape == VALUES)
        g_array_set_size(*(GArray **)member, count);
    else if (count > count_items(record, part))
        g_ptr_array_add(*(GPtrArray **)member, g_malloc0(part->item_size));
    else
        g_ptr_array_set_size(*(GPtrArray **)member, (int)count);
}

static gboolean
take_entry(Reader *in, PcRecord *record)
{
    const guint64 code = take_integer(in);
    const guint64 index = take_integer(in);
    const guint64 number = code >= CUT ? code - CUT : code;

    if (in->bad || number >= G_N_ELEMENTS(parts))
        return FALSE;

    const Part *part = &parts[number];
    const guint count = count_items(record, part);
    if (index > count || (part->shape == SINGLE && (index > 0 || code >= CUT)))
        return FALSE;
    if (code >= CUT) {
        resize(record, part, (guint)index);
        return TRUE;
    }
    if (index == count)
        resize(record, part, count + 1);

    char *item = item_at(record, part, (guint)index);
    for (const Field *field = part->fields; field->type != END; field++)
        take_field(in, field, item + field->offset);
    return !in->bad;
}

gboolean
pc_record_unpack(PcRecord *record, const char *data, gsize length)
{
    Reader in = {.data = data, .left = length};

    while (in.left > 0)
        if (!take_entry(&in, record))
            return FALSE;
    return TRUE;
}
