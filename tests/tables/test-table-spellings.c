/* Tables as people keep them. Each is read into a line of text, and compared with the right one. */
#include "support/support.h"
#include "tables/point-names.h"

#define METRIC "room 6 5 3; s1 1.5 2 1.2; s2 4.5 2 1.2; m1 3 4 1.1"
#define IMPERIAL "room 6.096 4.572 2.743; s1 1.6 1.829 1.219; m1 3.048 3.658 1.067"

typedef struct {
    const char *text, *expected;
} Case;

static char *describe(const char *text, bool with_names)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(UrPositionTable) table = ur_position_table_parse(text, strlen(text), "t.csv", &error);
    if (!table)
        return g_strdup(error->message);
    GString *out = g_string_new(NULL);
    if (table->room.x > 0 && !with_names)
        g_string_printf(out, "room %.4g %.4g %.4g", table->room.x, table->room.y, table->room.z);
    for (UrPointKind kind = UR_SPEAKER; kind <= UR_MICROPHONE; kind++)
        for (guint i = 0; i < table->points[kind]->len; i++) {
            const UrTablePoint *point = &g_array_index(table->points[kind], UrTablePoint, i);
            const UrVector at = point->position;
            g_string_append_printf(out, "%s%c%d", out->len ? "; " : "", "sm"[kind],
                                   point -> number);
            if (!with_names)
                g_string_append_printf(out, " %.4g %.4g %.4g", at.x, at.y, at.z);
            else if (point->name)
                g_string_append_printf(out, " %s", point->name);
        }
    return g_string_free(out, FALSE);
}

/* Reports every case that fails, not only the first. */
static void expect(const char *text, const char *expected, bool with_names)
{
    g_autofree char *got = describe(text, with_names);
    if (!g_str_equal(got, expected)) {
        g_test_message("%s\ngave: %s\nnot:  %s", text, got, expected);
        g_test_fail();
    }
}

/* With commas as written, then with semicolons and with tabs in their place. */
static void expect_all(const char *const *texts, size_t count, const char *expected)
{
    for (size_t i = 0; i < count; i++)
        for (const char *separator = ",;\t"; *separator; separator++) {
            g_autofree char *text = g_strdelimit(g_strdup(texts[i]), ",", *separator);
            expect(text, expected, false);
        }
}

#define FEET_ROWS "room,20,15,9\nspeaker 1,5.25,6,4\nmic 1,10,12,3.5\n"
#define CM_ROWS                                                                                    \
    "room,600,500,300\nspeaker 1,150,200,120\nspeaker 2,450,200,120\nmic 1,300,400,110\n"
#define ROWS "room,6,5,3\nspeaker 1,1.5,2,1.2\nspeaker 2,4.5,2,1.2\nmic 1,3,4,1.1\n"

static void test_feet(void)
{
    static const char *const texts[] = {
        "name,x,y,z\n" FEET_ROWS "All values in feet,,,\n",
        "name,x,y,z\n" FEET_ROWS "\nNote: measurements are in ft, by tape, from the corner\n",
        "name,x,y,z\n" FEET_ROWS "Units,feet\n",
        "name,x,y,z\n" FEET_ROWS ",ft,ft,ft\n",
        "name,x,y,z\n" FEET_ROWS ",,,(feet)\n",
        "name,x,y,z,,All values in feet\n" FEET_ROWS,
        "Position (ft),x,y,z\n" FEET_ROWS,
        "name,x,y,z (ft)\n" FEET_ROWS,
        "name,x_ft,y_ft,z_ft\n" FEET_ROWS,
        "name,x,y,z # feet\n" FEET_ROWS,
        FEET_ROWS "# feet\n",
        FEET_ROWS "# 1 unit = 1 ft\n",
        FEET_ROWS "Alle Maße in Fuß\n",
        "Dimensions: feet\n" FEET_ROWS,
        "Survey of 3 May, decimal feet throughout\n" FEET_ROWS,
        "room,20,15,9\nAll values in feet\nspeaker 1,5.25,6,4\nmic 1,10,12,3.5\n",
        "name,x,y,z,notes\nroom,20,15,9\nspeaker 1,5.25,6,4,all values in feet\nmic 1,10,12,3.5\n",
        "room,20,15,9,ft\nspeaker 1,5.25,6,4,ft\nmic 1,10,12,3.5,ft\n",
        "name,x,y,z\nroom,20,15,9,ft\nspeaker 1,5.25,6,4,ft\nmic 1,10,12,3.5,ft\n",
        "room (ft),20,15,9\nspeaker 1 (in),63,72,48\nmic 1 (ft),10,12,3.5\n",
        "room 20 15 9 ft\nspeaker 1 5.25 6 4 ft\nmic 1 10 12 3.5 in feet\n",
        "room,20',15',9'\nspeaker 1,5' 3\",6'0\",48\"\nmic 1,10 ft,12 ft 0 in,3'-6\"\n",
        "room,20′,15′,9′\nspeaker 1,\"5' 3\"\"\",6' 0'',4’\nmic 1,10 ft.,144 in.,3 ft 6 in\n",
        "room 20' x 15' x 9'\nspeaker 1 5 ft 3 in 6 ft 4 ft\nmic 1 10' 12' 3' 6\"\n",
        "Room (ft): 20 x 15 x 9\nspeaker 1: x=5' 3\" y=6' z=4'\nmic 1: x=10 y=12 z=3.5 ft\n",
        "room,240,180,108\nspeaker 1,63,72,48\nmic 1,120,144,42\nUnits: in\n",
        ",room,speaker 1,mic 1\nx,20,5.25,10\ny,15,6,12\nz,9,4,3.5\nAll values in feet\n",
        ",room,speaker 1,mic 1,unit\nx,20,5.25,10,ft\ny,15,6,12,ft\nz,9,4,3.5,ft\n",
    };
    expect_all(texts, G_N_ELEMENTS(texts), IMPERIAL);
    expect("mic 1\t5'3\t2 feet and 6 inches\t4‘ 2“", "m1 1.6 0.762 1.27", false);
    expect("mic 1 -5' 3 1/2\" 2' 0½\" 3/4\"", "m1 -1.613 0.6223 0.01905", false);
}

static void test_metric_units(void)
{
    static const char *const texts[] = {
        CM_ROWS "All values in centimetres\n",
        CM_ROWS "(cm)\n",
        "name,x,y,z [cm]\n" CM_ROWS,
        ROWS "All values in metres (converted from feet)\n",
        ROWS "# tolerance in mm\n",
        ROWS "# cable lengths in feet are on another sheet\n",
        "# the stands have rubber feet\n" ROWS
        "Mic 1 is 30 cm from the sofa and 2 ft from speaker 2\n",
        "room,6,5,3\nPositions in cm\ns1,150,200,120\ns2,450,200,120\nm1,300,400,110\n",
        "room,600,500,300\nname,x (cm),y (cm),z "
        "(cm)\ns1,150,200,120\ns2,450,200,120\nm1,300,400,110\n",
        "room 6 5 3 m\ns1 150 200 120 cm\ns2 4.5 2 1.2 in the corner\nm1 300 400 110 cm\n",
        "room 6 5 3\ns1 1.5 2 120 cm\ns2 4.5 2 120 cm\nm1 3 4 110 cm\n",
        "name,x,y,height (cm)\nroom,6,5,300\ns1,1.5,2,120\ns2,4.5,2,120\nm1,3,4,110\n",
    };
    expect_all(texts, G_N_ELEMENTS(texts), METRIC);
}

static void test_columns(void)
{
    static const char *const texts[] = {
        "No.,name,x,y,z\n1,room,6,5,3\n2,speaker 1,1.5,2,1.2\n3,speaker 2,4.5,2,1.2\n4,mic "
        "1,3,4,1.1\n",
        "#,name,x,y,z\n1,room,6,5,3\n2,FL,1.5,2,1.2\n3,FR,4.5,2,1.2\n4,Seat,3,4,1.1\n",
        "1,room,6,5,3\n2,speaker 1,1.5,2,1.2\n3,speaker 2,4.5,2,1.2\n4,MP 1,3,4,1.1\n",
        "1. room 6 5 3\n2. Left 1.5 2 1.2\n3. Right 4.5 2 1.2\n4. Pos 1 3 4 1.1\n",
        "name,type,x,y,z\nlounge,room,6,5,3\n1,speaker,1.5,2,1.2\n2,speaker,4.5,2,1.2\n1,mic,3,4,1."
        "1\n",
        "No,id,type,x,y,z\n1,,room,6,5,3\n2,1,source,1.5,2,1.2\n3,2,source,4.5,2,1.2\n4,1,receiver,"
        "3,4,1.1\n",
        "name,x,y,z,type\nDen,6,5,3,Room\nA,1.5,2,1.2,Speaker\nB,4.5,2,1.2,Speaker\nspeaker "
        "side,3,4,1.1,Mic\n",
        "name,notes,x,y,z\nroom,speakers on the long wall,6,5,3\nspeaker 1,2 m from mic "
        "1,1.5,2,1.2\nspeaker 2,,4.5,2,1.2\nmic 1,facing speaker 2,3,4,1.1\n",
        "room,6,5,3,without the mic stand\nFL,1.5,2,1.2,aimed at mic 3\nFR,4.5,2,1.2,like speaker "
        "1\nmic,3,4,1.1,facing speaker 2\n",
        "Living room,6,5,3\ns1,1.5,2,1.2\ns2,4.5,2,1.2\nmic (facing speaker 2),3,4,1.1\n",
        "room 6 5 3\nSpeakers\n1.5 2 1.2\n4.5 2 1.2\nMicrophones\n# facing speaker 2\n3 4 1.1\n",
        "room,6,5,3\nspeaker 1,1.5,2,1.2,30\nspeaker 2,4.5,2,1.2,-30\nmic 1,3,4,1.1,0\n",
        "name,x,y,z\nroom,6,5,3\nspeaker 1,1.5,2,1.2,30\nspeaker 2,4.5,2,1.2,-30\nmic 1,3,4,1.1\n",
        "name,x,y,z,\nroom,6,5,3,0\nFL,1.5,2,1.2,22.5\nFR,4.5,2,1.2,337.5\nmic,3,4,1.1,180\n",
        "room 6 5 3\nFL 1.5 2 1.2 30°\nFR 4.5 2 1.2 -30 deg\nSeat 1 3 4 1.1\n",
        "room 6 5 3\ns 1 1.5 2 1.2 30 0\ns 2 4.5 2 1.2 -30 0\nm 1 3 4 1.1 0 0\n",
        "name,x,y,z\nroom,600,500,300\nFL,150,200,120,30\nFR,450,200,120,-30\nMP1,300,400,110,"
        "0\nin cm\n",
        "name x y z az\nroom 6 5 3\nspeaker 1 1.5 2 1.2 30\ns2 4.5 2 1.2 0\nmic 1 3 4 1.1\n",
        "name x y z in cm\nroom 600 500 300\ns 1 150 200 120\ns2 450 200 120\nm1 300 400 110\n",
        "name,type,x,y,z\n,room,6,5,3\n1,speaker,1.5,2,1.2,30\n2,speaker,4.5,2,1.2,0\n1,mic,3,4,1."
        "1,0\n",
        "type,name,No,x,y,z\nroom,30 "
        "m2,1,6,5,3\nspeaker,A,2,1.5,2,1.2\nspeaker,B,3,4.5,2,1.2\nmic,A,4,3,4,1.1\n",
        "# name z x y\nroom 3 6 5\ns1 1.2 1.5 2\ns2 1.2 4.5 2\nm1 1.1 3 4\n",
        "Loudspeaker survey\nroom,6,5,3\nFL,1.5,2,1.2\nFR,4.5,2,1.2\nPos 1,3,4,1.1\n",
        "Measured by one mic\nroom,6,5,3\nL,1.5,2,1.2\nR,4.5,2,1.2\nListening position,3,4,1.1\n",
    };
    expect_all(texts, G_N_ELEMENTS(texts), METRIC);
}

static void test_layouts(void)
{
    static const char *const texts[] = {
        "name,room,speaker 1,speaker 2,mic 1\nx,6,1.5,4.5,3\ny,5,2,2,4\nz,3,1.2,1.2,1.1\n",
        "Our den\n,Room,FL,FR,Seat 1\nZ (cm),300,120,120,110\nX (m),6,1.5,4.5,3\nY "
        "(m),5,2,2,4\nazimuth,,30,-30\n",
        "room speaker 1 speaker 2 mic 1\nx 6 1.5 4.5 3\ny 5 2 2 4\nz 3 1.2 1.2 1.1\n",
        "type,room,speaker,speaker,mic\nid,,1,2,1\nx,6,1.5,4.5,3\ny,5,2,2,4\nheight,3,1.2,1.2,1."
        "1\n",
        "room,6,5,3\nSpeaker,1,2\nx,1.5,4.5\ny,2,2\nz,1.2,1.2\n\nMic,1\nx,3\ny,4\nz,1.1\n",
        "room: x=6 y=5 z=3\nspeaker 1: x=1.5 y=2 z=1.2\nspeaker 2: x=4.5 y=2 z=1.2\nmic 1: x=3 y=4 "
        "z=1.1\n",
        "Origin: x=0, y=0, z=0\nRoom: L=6m, W=5m, H=3m\nFL (x = 1.5, y = 2, z = 1.2)\nFR, z: 120 "
        "cm, x: 4.5 m, y: 2 m\nMP 1,X=3,Y=4,Z=1.1,facing speaker 2\n",
        "room,6,5,3\nspeaker,x,y,z,,mic,x,y,z\n1,1.5,2,1.2,,1,3,4,1.1\n2,4.5,2,1.2,,,,,\n",
        "Speakers,,,,Microphones,,\nx,y,z,,x,y,z\n1.5,2,1.2,,3,4,1.1\n4.5,2,1.2\nroom 6 x 5 x 3\n",
        "name,x,y,z,name,x,y,z\nroom,600,500,300,Seat "
        "1,300,400,110\nFL,150,200,120\nFR,450,200,120\nAll in cm\n",
        "room,6,5,3\nspeaker 1,1.5,2,1.2,,mic 1,3,4,1.1\nspeaker 2,4.5,2,1.2\n",
        "room 6 5 3\nname x y z name x y z\nspeaker 1 1.5 2 1.2 mic 1 3 4 1.1\nspeaker 2 4.5 2 "
        "1.2\n",
        "room,6,5,3\nsource,sx,sy,sz,,mic,mx,my,mz\n1,1.5,2,1.2,,1,3,4,1.1\n2,4.5,2,1.2\n",
        "name,x,y,z,,name,x,y,z,,Room,x,y,z\nFL,1.5,2,1.2,,Seat "
        "1,3,4,1.1,,room,6,5,3\nFR,4.5,2,1.2\n",
        "| | room | FL | FR | mic |\n|---|---|\n| x | 6 | 1.5 | 4.5 | 3 |\n\n| y | 5 | 2 | 2 | 4 "
        "|\n| z | 3 | 1.2 | 1.2 | 1.1 |\n",
        "name,x,y,z,look x,look y,look "
        "z\nroom,6,5,3\ns1,1.5,2,1.2,0,1,0\ns2,4.5,2,1.2,0,1,0\nm1,3,4,1.1,0,1,0\n",
    };
    expect_all(texts, G_N_ELEMENTS(texts), METRIC);
    expect("room: x=6; y=5; z=3\ns1 x=1,5 y=2 z=1,2\ns2 x=4,5, y=2, z=1,2\nm1 x=3 y=4 z=1,1",
           METRIC, false);
}

static void test_names_and_numbers(void)
{
    static const Case cases[] = {
        {"SL 1 1 1\nC 1 2 1\nFR 1 3 1\nSR 2 1 1\nLFE 2 2 1\nFL 2 3 1\nSeat 2 3 3 1",
         "s1 FL; s2 FR; s3 C; s4 LFE; s5 SL; s6 SR; m2 Seat 2"},
        {"Rs,1,1,1\nLs,1,2,1\nRight,1,3,1\nLeft,2,1,1\nSub 1,3,1,1\nSub 2,3,2,1\nMLP,2,2,1\nPos "
         "1,4,2,1",
         "s1 Left; s2 Right; s3 Sub 1; s4 Sub 2; s5 Ls; s6 Rs; m2 MLP; m1 Pos 1"},
        {"Front L,1,1,1\nRear R,1,2,1\nLeft seat,1,3,1", "s1 Front L; s2 Rear R; m1 Left seat"},
        {"Speakers\nR 1 1 1\nL 1 2 1\nMicrophones\nFL 1 3 1\nFR 1 4 1", "s1 R; s2 L; m1 FL; m2 FR"},
        {"Mics\nmic 1 1 1 1\ncentre 1 2 1", "m1; m2 centre"},
        {"LS 3 1 1 1\nR 2 1 2 1\nL1 1 3 1", "s3; s1; m2"},
        {"Speakers\nPos 2 1 1 1\nMicrophones\nPos 3 1 2 1", "s2 Pos 2; m3 Pos 3"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        expect(cases[i].text, cases[i].expected, true);
}

static void test_matching(void)
{
    static const char text[] =
        "Front Left,1,1,1\nFR,1,2,1\nRear left,1,3,1\nSeat 1,2,2,1\nSeat 10,2,3,1";
    g_autoptr(UrPositionTable) table = ur_position_table_parse(text, strlen(text), "t.csv", NULL);
    static const struct {
        const char *text;
        int numbers[2];
    } cases[] = {
        {"FL_seat01.wav", {1, 1}},
        {"seat10-right.wav", {2, 10}},
        {"l", {1, 0}},
        {"left", {1, 0}},
        {"RL", {3, 0}},
        {"LFE_seat2.wav", {0, 0}},
        {"seat", {0, 0}},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        for (UrPointKind kind = UR_SPEAKER; kind <= UR_MICROPHONE; kind++) {
            const UrTablePoint *point = ur_position_table_match(table, kind, cases[i].text);
            g_assert_cmpint(point ? point->number : 0, ==, cases[i].numbers[kind]);
        }
}

static void test_ambiguities(void)
{
    static const char *const cases[][3] = {
        {"Units: cm\n" FEET_ROWS "All values in feet\n", "line 5",
         "“All values in feet” contradicts"},
        {"name,x (m),y (m),z (m)\n" FEET_ROWS "All values in feet\n", "line 5", "contradicts"},
        {"All values in feet\nname,x (m),y (m),z (m)\n" FEET_ROWS, "line 1", "contradicts"},
        {"name,x (m),y (m),z (m),unit\nm1,1,2,3,ft\n", "line 2", "“ft” contradicts"},
        {"x and y in m, z in cm\nm1 1 2 120\n", "line 1", "leaves open"},
        {FEET_ROWS "Heights in inches\n", "line 4", "leaves open"},
        {"s1,1,2,1\nm1,3,4,1,distances in cm are on the plan\n", "line 2", "leaves open"},
        {FEET_ROWS "Room in feet\n", "line 4", "leaves open"},
        {FEET_ROWS "Units: imperial\n", "line 4", "leaves open"},
        {"room,20,15,9\nname,x (ft),y (ft),z (ft)\nm1,5,6,4\n", "line 1", "“20” has no unit"},
        {"room 20 x 15 x 9 ft\nm1,5,6,4\n", "line 2", "“5” has no unit"},
        {"m1,5' 3\",6,4'\n", "line 1", "“6” has no unit"},
        {CM_ROWS, "line 1", "Name the unit"},
        {"mic 1 5 ft 3 in 4 ft\n", "line 1", "missing"},
        {"speaker 1;30;1.5;2;1.2\n", "line 1", "header"},
        {"speaker 1;2;1.5;2;1\n", "line 1", "header"},
        {"s1 1.5 2 1.2 30\nmic 3 4 1.1 0\n", "line 2", "header"},
        {"name,x,y,z\nm1,4,5,1,40\n", "line 2", "semicolons"},
        {"s1 1 2 3\nmic 1: x=1, y=2\n", "line 2", "missing"},
        {"s1 x=1 y=2 z=3 m1 x=4 y=5 z=6\n", "line 1", "not a number"},
        {",s1,s2,m1\nx,1,2,3\ny,1,?,3\nz,1,2,3\n", "line 3", "“?” is not a number"},
        {"Speakers\n1,2,3,,4,5,6\n", "line 2", "what it is"},
        {"speaker 1 1 2 3\nleft 2 2 1\nright 2 2.2 1\n", "line 2", "what it is"},
        {"FL 1 2 3\nLeft wall 0 2 1\n", "line 2", "what it is"},
        {"FL 1 2 3\nFL 1 2 4\n", "line 2", "already"},
        {"room 5 4 3\nroom 6 4 3\n", "line 2", "another size"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *got = describe(cases[i][0], false);
        if (!strstr(got, cases[i][1]) || !strstr(got, cases[i][2])) {
            g_test_message("%s\ngave: %s", cases[i][0], got);
            g_test_fail();
        }
    }
}

static void test_foreign_files(void)
{
#define BYTES(text) text, sizeof(text) - 1
    static const struct {
        const char *bytes;
        size_t size;
        const char *kind;
    } cases[] = {
        {BYTES("PK\3\4\0\0xl/workbook.xml"), "Excel spreadsheet (xlsx)"},
        {BYTES("PK\3\4\0\0mimetypeapplication/vnd.oasis.opendocument.spreadsheet"), "(ods)"},
        {BYTES("\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"), "(xls)"},
        {BYTES("%PDF-1.4\nm1 1 2 3\n"), "PDF"},
        {BYTES("\x89PNG\r\n\x1a\n"), "picture"},
        {BYTES("\xff\xd8\xff\xe0\0\x10JFIF"), "picture"},
        {BYTES("\0\0\0\x18"
               "ftypheic"),
         "picture"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        g_assert_null(ur_position_table_parse(cases[i].bytes, cases[i].size, "t.csv", &error));
        ur_assert_contains(error->message, cases[i].kind);
        ur_assert_contains(error->message, "CSV");
    }
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_test_set_nonfatal_assertions();
    g_test_add_func("/table-spellings/feet", test_feet);
    g_test_add_func("/table-spellings/metric-units", test_metric_units);
    g_test_add_func("/table-spellings/columns", test_columns);
    g_test_add_func("/table-spellings/layouts", test_layouts);
    g_test_add_func("/table-spellings/names-and-numbers", test_names_and_numbers);
    g_test_add_func("/table-spellings/matching", test_matching);
    g_test_add_func("/table-spellings/ambiguities", test_ambiguities);
    g_test_add_func("/table-spellings/foreign-files", test_foreign_files);
    return g_test_run();
}
