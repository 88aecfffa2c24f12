#include "dates.h"

#include "text-file.h"

#include <string.h>
#include <time.h>

#define MAX_DATE_BYTES 80
#define FIRST_YEAR 1970
#define LAST_YEAR 9998

static const char *const month_names[] = {"january",  "february", "march",  "april",     "may",
                                          "june",     "july",     "august", "september", "october",
                                          "november", "december", NULL};
static const char *const weekday_names[] = {"monday", "tuesday",  "wednesday", "thursday",
                                            "friday", "saturday", "sunday",    NULL};
static const char *const filler_words[] = {"st", "nd", "rd", "th", "of", NULL};

typedef struct {
    int numbers[3];
    gsize digits[3];
    guint count;
    int named_month; /* 0: none */
    gboolean dotted; /* as in 21.12.2026, which always has the day first */
} Spelling;

typedef struct {
    int year;
    int month;
    int day;
} Day;

/* From 1; 0 unless @word is three or more first letters of a name. */
static int
name_number(const char *word, const char *const *names)
{
    for (int i = 0; strlen(word) >= 3 && names[i] != NULL; i++) {
        if (g_str_has_prefix(names[i], word))
            return i + 1;
    }
    return 0;
}

static gboolean
add_word(Spelling *spelling, const char *word)
{
    int month = name_number(word, month_names);
    if (month == 0 || spelling->named_month != 0)
        return name_number(word, weekday_names) != 0 || g_strv_contains(filler_words, word);
    spelling->named_month = month;
    return TRUE;
}

static gboolean
split(const char *text, Spelling *spelling)
{
    for (const char *at = text; *at != '\0';) {
        gsize digits = strspn(at, "0123456789");
        gsize letters = strspn(at, "abcdefghijklmnopqrstuvwxyz");
        if (digits > 0) {
            if (spelling->count == G_N_ELEMENTS(spelling->numbers) || digits > 8)
                return FALSE;
            spelling->dotted |= spelling->count == 0 && at[digits] == '.';
            spelling->numbers[spelling->count] = (int)g_ascii_strtoll(at, NULL, 10);
            spelling->digits[spelling->count++] = digits;
            at += digits;
        } else if (letters > 0) {
            g_autofree char *word = g_strndup(at, letters);
            if (!add_word(spelling, word))
                return FALSE;
            at += letters;
        } else if (g_utf8_strchr(" \t-/.,\u2010\u2013\u2212年月日", -1, g_utf8_get_char(at)) != NULL) {
            at = g_utf8_next_char(at);
        } else {
            return FALSE;
        }
    }
    return TRUE;
}

/* Returns NULL, or what is wrong with the spelling. */
static const char *
interpret(const Spelling *spelling, Day *day)
{
    const int *n = spelling->numbers;
    if (spelling->count == 1 && spelling->digits[0] == 8 && spelling->named_month == 0) {
        *day = (Day){n[0] / 10000, n[0] / 100 % 100, n[0] % 100};
        return NULL;
    }
    if (spelling->count != (spelling->named_month != 0 ? 2 : 3))
        return "is not a date";

    gboolean year_first = spelling->digits[0] == 4;
    if (!year_first && spelling->digits[spelling->count - 1] != 4)
        return "has no year of four digits";
    if (spelling->named_month != 0)
        *day = (Day){n[year_first ? 0 : 1], spelling->named_month, n[year_first ? 1 : 0]};
    else if (year_first)
        *day = (Day){n[0], n[1], n[2]};
    else if (spelling->dotted || n[0] > 12 || n[0] == n[1])
        *day = (Day){n[2], n[1], n[0]};
    else if (n[1] > 12)
        *day = (Day){n[2], n[0], n[1]};
    else
        return "could have the day or the month first";
    return NULL;
}

static Day
day_of(GDateTime *time)
{
    Day day;
    g_date_time_get_ymd(time, &day.year, &day.month, &day.day);
    return day;
}

static Day
days_later(Day day, int days)
{
    g_autoptr(GDateTime) start = g_date_time_new_utc(day.year, day.month, day.day, 0, 0, 0);
    g_autoptr(GDateTime) later = g_date_time_add_days(start, days);
    return day_of(later);
}

/* Spreadsheets add a time of midnight to a date. FALSE for any other time. */
static gboolean
drop_midnight(char *text)
{
    char *time = strchr(text, ':');
    if (time == NULL)
        return TRUE;
    while (time > text && g_ascii_isdigit(time[-1]))
        time--;
    if (time[strspn(time, "0:.")] != '\0')
        return FALSE;
    time[time > text && time[-1] == 't' ? -1 : 0] = '\0';
    return TRUE;
}

/* Returns NULL, or what is wrong with the text. */
static const char *
read_day(const char *text, Day *day)
{
    if (strlen(text) > MAX_DATE_BYTES || !g_utf8_validate(text, -1, NULL))
        return "is not a date";
    g_autofree char *plain = g_utf8_normalize(text, -1, G_NORMALIZE_NFKC);
    g_autofree char *lower = g_ascii_strdown(g_strstrip(plain), -1);
    if (g_str_equal(lower, "today") || g_str_equal(lower, "yesterday")) {
        g_autoptr(GDateTime) now = g_date_time_new_now_local();
        *day = days_later(day_of(now), g_str_equal(lower, "today") ? 0 : -1);
        return NULL;
    }
    if (!drop_midnight(lower))
        return "has a time of day, but only whole days can be chosen";

    Spelling spelling = {0};
    const char *fault = split(lower, &spelling) ? interpret(&spelling, day) : "is not a date";
    if (fault != NULL)
        return fault;
    if (day->year < FIRST_YEAR || day->year > LAST_YEAR)
        return "is not in the years " G_STRINGIFY(FIRST_YEAR) " to " G_STRINGIFY(LAST_YEAR);
    g_autoptr(GDateTime) start = g_date_time_new_utc(day->year, day->month, day->day, 0, 0, 0);
    return start != NULL ? NULL : "is not a day in the calendar";
}

/* Where summer time skips midnight, GLib gives the first time that exists. */
static gint64
local_start_ms(Day day)
{
    g_autoptr(GDateTime) start = g_date_time_new_local(day.year, day.month, day.day, 0, 0, 0);
    return g_date_time_to_unix(start) * 1000;
}

gboolean
pc_date_parse(const char *text, gint64 *start_ms, gint64 *end_ms, GError **error)
{
    Day day = {0};
    const char *fault = read_day(text, &day);
    if (fault != NULL) {
        g_autofree char *excerpt = pc_text_excerpt(text, strlen(text));
        return pc_fail(error, PC_ERROR_INVALID, "\"%s\" %s; write it as YYYY-MM-DD, such as 2026-12-21",
                       excerpt, fault);
    }
    *start_ms = local_start_ms(day);
    *end_ms = local_start_ms(days_later(day, 1));
    return TRUE;
}

PcTimestamp
pc_timestamp_text(gint64 unix_ms)
{
    int millis = (int)((unix_ms % 1000 + 1000) % 1000);
    time_t seconds = (time_t)(unix_ms / 1000 - (unix_ms % 1000 < 0));
    struct tm utc = {0};
    PcTimestamp stamp;
    gmtime_r(&seconds, &utc);
    g_snprintf(stamp.text, sizeof stamp.text, "%04d-%02d-%02dT%02d:%02d:%02d.%03dZ", utc.tm_year + 1900,
               utc.tm_mon + 1, utc.tm_mday, utc.tm_hour, utc.tm_min, utc.tm_sec, millis);
    return stamp;
}
