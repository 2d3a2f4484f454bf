/* Packed files: gzip, .npz and .xlsx. */
#include <string.h>

#include "preset/import.h"
#include "preset/loading.h"
#include "preset/packing.h"

/* Takes the members. */
static const char *write_zip(const char *const *names, GBytes **members)
{
    g_autoptr(GBytes) zip = zip_bytes(names, members);
    for (size_t i = 0; names[i]; i++)
        g_bytes_unref(members[i]);
    return scratch_write_bytes("a.zip", zip);
}

static GBytes *text_bytes(const char *text)
{
    return g_bytes_new(text, strlen(text));
}

/* Of the digits, each as one number. */
static GBytes *digits(const char *shape, const char *text)
{
    g_autofree char *values = g_strdup(text);
    for (size_t i = 0; text[i]; i++)
        values[i] = (char)(text[i] == '-' ? -1 : text[i] - '0');
    g_autofree char *vector = g_strdup_printf("(%zu,)", strlen(text));
    return npy_bytes("|i1", FALSE, shape ? shape : vector, values, strlen(text));
}

static void test_gzip(void)
{
    g_autoptr(GBytes) plain = text_bytes("1.5,2\n");
    g_autoptr(GByteArray) packed = g_bytes_unref_to_array(gzip_bytes(plain));
    const guint size = packed->len;
    g_autofree guint8 *again = g_memdup2(packed->data, size);
    const char *data = (const char *)g_byte_array_append(packed, again, size)->data;
    assert_loads(scratch_write("a.gz", data, packed->len), NULL, "1.5 2; 1.5 2");
    for (guint kept = 2; kept < size; kept++)
        assert_loads(scratch_write("a.gz", data, kept), NULL, "!damaged or cut short");
    packed->data[size - 6] ^= 1; /* in its checksum */
    assert_loads(scratch_write("a.gz", data, size), NULL, "!damaged");
}

static void test_zipped_table(void)
{
    assert_loads(write_zip((const char *[]){"a.csv", NULL}, (GBytes *[]){text_bytes("1 2")}), NULL,
                 "1 2");
    assert_loads(
        write_zip((const char *[]){"a", "b", NULL}, (GBytes *[]){text_bytes("1"), text_bytes("2")}),
        NULL, "!an archive of 2 files");
}

/* In the directory at the end of a ZIP file, a member's record has its checksum and its size. */
static void test_damaged_zip(void)
{
    enum { CHECKSUM = 16, SIZE_END = 27 };
    g_autofree char *sevens = g_strnfill(LEAST_COMPRESSED, '7');
    g_autoptr(GBytes) member = digits(NULL, sevens);
    g_autoptr(GByteArray) zip =
        g_bytes_unref_to_array(zip_bytes((const char *[]){"A.npy", NULL}, &member));
    guint8 *record = zip->data + zip->len - 4;
    while (memcmp(record, "PK\1\2", 4) != 0)
        record--;
    assert_loads(scratch_write("a", (const char *)zip->data, zip->len - 1), NULL, "!damaged");
    record[CHECKSUM] ^= 1;
    assert_loads(scratch_write("a", (const char *)zip->data, zip->len), NULL, "!damaged");
    record[CHECKSUM] ^= 1;
    record[SIZE_END] = 0x7f;
    assert_loads(scratch_write("a", (const char *)zip->data, zip->len), NULL, "!limit of 1024 MiB");
}

static void test_arrays(void)
{
    const char *path = write_zip((const char *[]){"A.npy", "b.npy", "s.npy", NULL},
                                 (GBytes *[]){digits("(2, 2)", "1234"), digits(NULL, "56"),
                                              npy_bytes("|O", FALSE, "()", "", 0)});
    assert_loads(path, "A", "1 2; 3 4");
    assert_loads(path, "b", "5; 6");
    assert_loads(path, "s", "!the array s is made of Python objects");
    assert_loads(path, NULL, "!it holds A (2×2), b (2×1); name an array");
}

static void test_sparse(void)
{
    static const struct {
        const char *format, *first, *first_values, *second, *second_values, *shape, *data,
            *expected;
    } cases[] = {
        {"csr", "indptr.npy", "023", "indices.npy", "201", NULL, "456", "5 0 4 0; 0 6 0 0"},
        {"csc", "indptr.npy", "01233", "indices.npy", "010", NULL, "564", "5 0 4 0; 0 6 0 0"},
        {"coo", "row.npy", "010", "col.npy", "313", NULL, "456", "0 0 0 10; 0 5 0 0"},
        {"bsr", "indptr.npy", "01", "indices.npy", "1", "(1, 2, 2)", "1234", "0 0 1 2; 0 0 3 4"},
        {"dia", "offsets.npy", "-2", "x.npy", "", "(2, 4)", "12345678", "0 0 7 0; 1 0 0 8"},
        {"csr", "indptr.npy", "000", "indices.npy", "", NULL, "", "0 0 0 0; 0 0 0 0"},
        {"csr", "indptr.npy", "024", "indices.npy", "201", NULL, "456", "!damaged"},
        {"csr", "indptr.npy", "023", "indices.npy", "204", NULL, "456", "!damaged"},
        {"coo", "row.npy", "0-0", "col.npy", "313", NULL, "456", "!damaged"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        const char *names[] = {"format.npy",   "shape.npy",     "data.npy",
                               cases[i].first, cases[i].second, NULL};
        GBytes *members[] = {npy_bytes("|S3", FALSE, "()", cases[i].format, 3), digits(NULL, "24"),
                             digits(cases[i].shape, cases[i].data),
                             digits(NULL, cases[i].first_values),
                             digits(NULL, cases[i].second_values)};
        g_test_message("case %zu", i);
        assert_loads(write_zip(names, members), NULL, cases[i].expected);
    }
}

static const char *write_workbook(const WorkbookParts *parts)
{
    g_autoptr(GBytes) bytes = workbook_bytes(parts);
    return scratch_write_bytes("a.xlsx", bytes);
}

#define NUMBER(value) "<c><v>" #value "</v></c>"
#define TEXT(value) "<c t='inlineStr'><is><t>" value "</t></is></c>"
#define STYLED(style, value) "<c s='" #style "'><v>" #value "</v></c>"
#define ROW(cells) "<row>" cells "</row>"

static void test_cells(void)
{
    static const char *const cases[][3] = {
        {"<row r='3'><c r='B3'><v>1</v></c><c r='C3'><v>5E-1</v></c></row>", "1 0.5"},
        {ROW("<c t='s'><v>0</v></c>" TEXT("b")) ROW("<c t='s'><v>1</v></c>" NUMBER(2)), "1.5 2"},
        {ROW("<c><f>1+1</f><v>2</v></c><c t='b'><v>1</v></c><c t='str'><f/><v/></c>"), "2 1"},
        {ROW(NUMBER(1.234) TEXT("2,5")), "1.234 2.5"},
        {ROW(STYLED(1, 43831) STYLED(2, 43831) STYLED(3, 0.5) TEXT("a, \"b\"\n"))
             ROW(STYLED(1, 43832) STYLED(2, 43832) STYLED(3, 2)),
         "0.5; 2"},
        {ROW(NUMBER(1)) ROW(STYLED(1, 43831)) ROW(NUMBER(2)), "!cell A2: “2020-01-01” is not"},
        {ROW(NUMBER(1) "<c t='e'><f>1/0</f><v>#DIV/0!</v></c>"), "!cell B1: “#DIV/0!”"},
        {ROW(NUMBER(1) "<c r='B1'><f>1+1</f><v/></c>"), "!cell B1: the formula was never"},
        {ROW(NUMBER(1) NUMBER(2)) ROW(NUMBER(3)), "!cell B2: the cell is empty"},
        {ROW(NUMBER(1) NUMBER(2)) ROW(NUMBER(3)), "1 2; 3 0", "empty as 0"},
        {ROW(NUMBER(1)) "<row r='3'>" NUMBER(3) "</row>", "!row 2: the row is empty"},
        {ROW(NUMBER(1) NUMBER(2)) ROW(NUMBER(3) NUMBER(4)), "2; 4", "B:B"},
        {ROW(NUMBER(1) NUMBER(2)) ROW(NUMBER(3) NUMBER(4)), "3 4", "A|$A$2:B9"},
        {ROW("<c r='B1'><v>1</v></c><c r='A1'><v>2</v></c>"), "!damaged in row 1"},
        {ROW("<c t='s'><v>2</v></c>"), "!damaged in row 1"},
        {ROW("<c><v>1</c>"), "!bad XML"},
    };
    WorkbookParts parts = {
        .strings = "<si><t>a</t></si><si><r><t>1</t></r><r><t>.5</t></r><rPh><t>x</t></rPh></si>",
        .styles = "<numFmt numFmtId='164' formatCode='[$-407]mmm\\ yy'/>"
                  "<numFmt numFmtId='165' formatCode='[Red]\"days \"0.0'/>"
                  "<cellStyleXfs><xf numFmtId='14'/></cellStyleXfs><cellXfs><xf numFmtId='0'/>"
                  "<xf numFmtId='14'/><xf numFmtId='164'/><xf numFmtId='165'/></cellXfs>",
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_test_message("case %zu", i);
        parts.sheets[0] = cases[i][0];
        assert_loads(write_workbook(&parts), cases[i][2], cases[i][1]);
    }
}

static void test_sheets(void)
{
    WorkbookParts parts = {"<sheet name='Costs' r:id='a'/><sheet name='header' r:id='b'/>",
                           .sheets = {ROW(NUMBER(1)), ROW(NUMBER(2) NUMBER(3))}};
    const char *path = write_workbook(&parts);
    assert_loads(path, "costs", "1");
    assert_loads(path, "header", "2 3");
    assert_loads(path, NULL, "!it holds Costs (1×1), header (1×2); name a sheet");
    assert_loads(path, "Prices", "!no sheet Prices in it");
    const char *noun = NULL;
    g_autoptr(GPtrArray) sheets = ipsa_import_variables(path, &noun, NULL);
    g_assert_cmpuint(sheets->len, ==, 2);
    g_assert_cmpstr(noun, ==, "sheet");

    parts.book = "<sheet name='A' state='hidden' r:id='a'/><sheet name='B' r:id='b'/>";
    assert_loads(write_workbook(&parts), NULL, "2 3");
    parts.sheets[1] = ROW(TEXT("Read me"));
    assert_loads(write_workbook(&parts), NULL, "1");
}

/* XlsxWriter gives every formula the value 0, and asks for them all to be calculated. */
static void test_placeholder_values(void)
{
    WorkbookParts parts = {.sheets = {ROW(NUMBER(1) "<c><f>A1+1</f><v>0</v></c>")}};
    assert_loads(write_workbook(&parts), NULL, "1 0");
    parts.book = "<sheet name='A' r:id='a'/><calcPr fullCalcOnLoad='1'/>";
    assert_loads(write_workbook(&parts), NULL, "!never calculated");
}

static void test_hostile_xml(void)
{
    g_autoptr(GString) nested = g_string_new(NULL);
    for (int i = 0; i < 1000; i++)
        g_string_append(nested, "<a>");
    assert_loads(write_workbook(&(WorkbookParts){.sheets = {nested->str}}), NULL, "!limit");
    assert_loads(write_zip((const char *[]){"_rels/.rels", NULL},
                           (GBytes *[]){text_bytes("<!DOCTYPE a [<!ENTITY b 'c'>]><a>&b;</a>")}),
                 NULL, "!a document type");
}

int main(int argc, char **argv)
{
    scratch_init(&argc, &argv);
    g_test_add_func("/archives/gzip", test_gzip);
    g_test_add_func("/archives/zipped-table", test_zipped_table);
    g_test_add_func("/archives/damaged-zip", test_damaged_zip);
    g_test_add_func("/npz/arrays", test_arrays);
    g_test_add_func("/npz/sparse", test_sparse);
    g_test_add_func("/workbook/cells", test_cells);
    g_test_add_func("/workbook/sheets", test_sheets);
    g_test_add_func("/workbook/placeholder-values", test_placeholder_values);
    g_test_add_func("/workbook/hostile-xml", test_hostile_xml);
    return g_test_run();
}
