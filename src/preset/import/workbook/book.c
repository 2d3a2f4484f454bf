/* As ECMA-376 lays it out: each part names the others in its relationships. */
#include "preset/import/workbook/book.h"

#include <string.h>

#include "base/error.h"
#include "base/limit.h"
#include "preset/import/workbook/xml.h"
#include "preset/limit.h"

typedef struct {
    IpsaBook *book;
    char *folder;      /* of the part whose relationships are read */
    GHashTable *parts; /* by the last word of a relationship's type; a worksheet's by its id */
    GHashTable *dated; /* whether each of the book's own number formats is a date, by id */
    GString *string;
    gboolean within; /* the list of cell styles, or a guide to pronunciation */
} Reading;

static void clear_reading(Reading *reading)
{
    g_free(reading->folder);
    g_hash_table_unref(reading->parts);
    g_hash_table_unref(reading->dated);
    g_string_free(reading->string, TRUE);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Reading, clear_reading)

static gboolean has_room(guint count, guint most, GError **error)
{
    return count < most ||
           ipsa_fail(error, IPSA_ERROR_LIMIT,
                     "the workbook is past the limit of %u sheets, styles or texts", most);
}

static void on_relationship(gpointer data, const char *name, const char **attributes,
                            GError **error)
{
    const Reading *reading = data;
    const char *type = strrchr(ipsa_xml_attribute(attributes, "Type"), '/');
    if (!g_str_equal(name, "Relationship") || !type ||
        !has_room(g_hash_table_size(reading->parts), IPSA_MAX_VARIABLES, error))
        return;
    g_autofree char *path =
        g_canonicalize_filename(ipsa_xml_attribute(attributes, "Target"), reading->folder);
    const char *key = g_str_equal(type, "/worksheet") ? ipsa_xml_attribute(attributes, "Id") : type;
    g_hash_table_insert(reading->parts, g_strdup(key), g_strdup(path + 1));
}

/* Those of `part`; of the archive itself, if that is "". */
static gboolean read_relationships(Reading *reading, const char *part, GError **error)
{
    static const IpsaXmlHandlers handlers = {on_relationship, NULL};
    const char *name = strrchr(part, '/') ? strrchr(part, '/') + 1 : part;
    g_free(reading->folder);
    reading->folder = g_strdup_printf("/%.*s", (int)(name - part), part);
    g_autofree char *path = g_strconcat(reading->folder + 1, "_rels/", name, ".rels", NULL);
    return ipsa_xml_read(reading->book->archive, path, &handlers, reading, error);
}

static gboolean is_set(const char **attributes, const char *name)
{
    const char *value = ipsa_xml_attribute(attributes, name);
    return g_str_equal(value, "1") || g_str_equal(value, "true");
}

static void on_book_element(gpointer data, const char *name, const char **attributes,
                            GError **error)
{
    const Reading *reading = data;
    IpsaBook *book = reading->book;
    if (g_str_equal(name, "calcPr")) {
        book->stale = is_set(attributes, "fullCalcOnLoad");
    } else if (g_str_equal(name, "workbookPr")) {
        book->from_1904 |= is_set(attributes, "date1904");
    } else if (g_str_equal(name, "sheet") &&
               has_room(book->sheets->len, IPSA_MAX_VARIABLES, error)) {
        const char *state = ipsa_xml_attribute(attributes, "state");
        const IpsaSheet sheet = {
            g_strdup(ipsa_xml_attribute(attributes, "name")),
            g_strdup(g_hash_table_lookup(reading->parts, ipsa_xml_attribute(attributes, "id"))),
            *state && !g_str_equal(state, "visible"),
        };
        g_array_append_val(book->sheets, sheet);
    }
}

static void on_string_start(gpointer data, const char *name, G_GNUC_UNUSED const char **attributes,
                            G_GNUC_UNUSED GError **error)
{
    Reading *reading = data;
    reading->within |= g_str_equal(name, "rPh");
}

static void on_string_end(gpointer data, const char *name, const char *text, GError **error)
{
    Reading *reading = data;
    GPtrArray *strings = reading->book->strings;
    if (g_str_equal(name, "rPh")) {
        reading->within = FALSE;
    } else if (g_str_equal(name, "t") && !reading->within) {
        g_string_append(reading->string, text);
    } else if (g_str_equal(name, "si") && has_room(strings->len, IPSA_MAX_ENTRIES, error)) {
        g_ptr_array_add(strings, g_strdup(reading->string->str));
        g_string_truncate(reading->string, 0);
    }
}

/* Whether a format has days, months, years, hours or seconds, and no places for a number's digits
 * before them. Quotes, brackets and the characters \ _ * set off what is only shown. */
static gboolean is_date_format(const char *format)
{
    for (const char *at = format; *at && !strchr("0#?", *at); at++) {
        if (strchr("dmyhs", g_ascii_tolower(*at)))
            return TRUE;
        if (g_ascii_strncasecmp(at, "General", strlen("General")) == 0)
            return FALSE;
        if (*at == '"' || *at == '[')
            at = strchr(at + 1, *at == '"' ? '"' : ']');
        else if (strchr("\\_*", *at))
            at++;
        if (!at || !*at)
            break;
    }
    return FALSE;
}

static gboolean is_date_style(const Reading *reading, const char *id)
{
    static const guint64 built_in[][2] = {{14, 22}, {27, 36}, {45, 47}, {50, 58}};
    const gboolean *own = g_hash_table_lookup(reading->dated, id);
    const guint64 number = g_ascii_strtoull(id, NULL, 10);
    for (size_t i = 0; !own && i < G_N_ELEMENTS(built_in); i++) {
        if (number >= built_in[i][0] && number <= built_in[i][1])
            return TRUE;
    }
    return own && *own;
}

static void on_style_start(gpointer data, const char *name, const char **attributes, GError **error)
{
    Reading *reading = data;
    GArray *styles = reading->book->date_styles;
    const char *id = ipsa_xml_attribute(attributes, "numFmtId");
    if (g_str_equal(name, "cellXfs")) {
        reading->within = TRUE;
    } else if (g_str_equal(name, "numFmt") &&
               has_room(g_hash_table_size(reading->dated), IPSA_MAX_VARIABLES, error)) {
        const gboolean date = is_date_format(ipsa_xml_attribute(attributes, "formatCode"));
        g_hash_table_insert(reading->dated, g_strdup(id), g_memdup2(&date, sizeof date));
    } else if (g_str_equal(name, "xf") && reading->within &&
               has_room(styles->len, IPSA_MAX_ENTRIES, error)) {
        const gboolean date = is_date_style(reading, id);
        g_array_append_val(styles, date);
    }
}

static void on_style_end(gpointer data, const char *name, G_GNUC_UNUSED const char *text,
                         G_GNUC_UNUSED GError **error)
{
    Reading *reading = data;
    reading->within &= !g_str_equal(name, "cellXfs");
}

static gboolean read_if_there(Reading *reading, const char *type, const IpsaXmlHandlers *handlers,
                              GError **error)
{
    const char *part = g_hash_table_lookup(reading->parts, type);
    IpsaArchive *archive = reading->book->archive;
    return !part || !ipsa_archive_has(archive, part) ||
           ipsa_xml_read(archive, part, handlers, reading, error);
}

static void clear_sheet(gpointer data)
{
    IpsaSheet *sheet = data;
    g_free(sheet->name);
    g_free(sheet->part);
}

gboolean ipsa_book_init(IpsaBook *book, IpsaArchive *archive, GError **error)
{
    static const IpsaXmlHandlers of_book = {on_book_element, NULL};
    static const IpsaXmlHandlers of_strings = {on_string_start, on_string_end};
    static const IpsaXmlHandlers of_styles = {on_style_start, on_style_end};
    *book = (IpsaBook){
        .archive = archive,
        .sheets = g_array_new(FALSE, FALSE, sizeof(IpsaSheet)),
        .strings = g_ptr_array_new_with_free_func(g_free),
        .date_styles = g_array_new(FALSE, FALSE, sizeof(gboolean)),
    };
    g_array_set_clear_func(book->sheets, clear_sheet);
    g_auto(Reading) reading = {
        .book = book,
        .parts = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free),
        .dated = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free),
        .string = g_string_new(NULL),
    };
    if (!read_relationships(&reading, "", error))
        return FALSE;
    g_autofree char *main_part = g_strdup(g_hash_table_lookup(reading.parts, "/officeDocument"));
    if (!main_part || g_str_has_suffix(main_part, ".bin"))
        return ipsa_fail(error, IPSA_ERROR_VALUE, "it is no .xlsx workbook; save it as one");
    return read_relationships(&reading, main_part, error) &&
           ipsa_xml_read(archive, main_part, &of_book, &reading, error) &&
           read_if_there(&reading, "/sharedStrings", &of_strings, error) &&
           read_if_there(&reading, "/styles", &of_styles, error);
}

void ipsa_book_clear(IpsaBook *book)
{
    g_clear_pointer(&book->sheets, g_array_unref);
    g_clear_pointer(&book->strings, g_ptr_array_unref);
    g_clear_pointer(&book->date_styles, g_array_unref);
}
