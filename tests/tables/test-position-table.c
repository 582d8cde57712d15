#include "support/support.h"
#include "tables/position-table.h"

static UrPositionTable *parse(const char *bytes, size_t size, const char *name)
{
    g_autoptr(GError) error = NULL;
    UrPositionTable *table = ur_position_table_parse(bytes, size, name, &error);
    if (error)
        g_test_message("%s", bytes);
    g_assert_no_error(error);
    return table;
}

static void assert_point(const UrPositionTable *table, UrPointKind kind, int number, double x,
                         double y, double z)
{
    const UrTablePoint *point = ur_position_table_find(table, kind, number);
    g_assert_nonnull(point);
    g_assert_cmpfloat(ur_distance(point->position, (UrVector){{x, y, z}}), <, 1e-9);
}

static void assert_usual_points(const char *bytes, size_t size)
{
    g_autoptr(UrPositionTable) table = parse(bytes, size, "t.csv");
    g_assert_cmpuint(table->points[UR_SPEAKER]->len, ==, 1);
    g_assert_cmpuint(table->points[UR_MICROPHONE]->len, ==, 2);
    assert_point(table, UR_SPEAKER, 1, 1.5, -2, 0.25);
    assert_point(table, UR_MICROPHONE, 1, 4, 5.091, 1.4);
    assert_point(table, UR_MICROPHONE, 2, 3.92, 5, 1.4);
}

static void test_forms(void)
{
    static const char *const forms[] = {
        "s 1 1.5 -2 0.25\nm 1 4.000 5.091 1.4\nm 2 3.92 5 1.4",
        "S 1  1,5 −2 0,25 # a comment, 3 words\r\nM\t1 4,000\t5,091 1,4\r\n\r\nM 2 3,92 5 1,4\r\n",
        "src1,1.5,-2,.25\nmic1,4,5.091,1.4\nmic2,3.92,5.,1.4\n",
        "src1, 1,5, -2, 0,25\nmic1, 4, 5,091, 1,4\nmic2, 3,92, 5, 1,4\n",
        "\"Source #1\",\"1,5\",-2,\"0,25\"\n\"Mic #1\",4,\"5,091\",\"1,4\"\nMic #2,3.92,5,1.4\n",
        "sep=;\nMessung 2024;;;\nName;X;Y;Z\nQuelle 1;1,5;-2;0,25\n;;;\nEmpfänger 1;4;5,091;1,4\n"
        "Empfänger 2;3,92;5;1,4;\n",
        "type,id,z (cm),x (cm),y [cm],azimuth\nmic,2,140,392,500,90\nmic,1,140,400,509.1,0\n"
        "speaker,1,25,150,-200,0\n",
        "name;x;y;z\n-;[cm];[cm];[m]\ns1;150;-200;0,25\nm1;400;509,1;1,4\nm2;392;500;1,4\n",
        "# all in mm\nspk 1500 -2000 250\nmic 4000 5091 1400\nmic 3920 5000 1400\n",
        "name x (m) y (m) z (m)\nspeaker 1 1.5 -2 0.25\nmic 1 4 5.091 1.4\nmic2 392 cm 5 m 1.4m\n",
        "Room 12 in 2024\ns1 1.5 -2 0.25\nm1 4 5.091 1.4\nm2 3.92 5 1.4\n",
        "name,x,y,z\n,-,-,-\ns1,1.5,-2,0.25\nm1,4,5.091,1.4\nm2,3.92,5,1.4\n",
        "[Loudspeakers]\n1.5 -2 0.25\n[Microphones]\nL 4 5.091 1.4\nR 3.92 5 1.4\n",
        "S1: (1.5, -2, 0.25)\nR1: (4, 5.091, 1.4)\nR2 = [3.92, 5, 1.4]\n",
        "| name | x | y | z |\n|---|---|---|---|\n| Speaker R | 1.5 | -2 | 0.25 |\n"
        "| left ear | 4 | 5.091 | 1.4 |\n| right ear | 3.92 | 5 | 1.4 |\n",
        "SX\tSY\tSZ\tmic x\tmic y\tmic z\n"
        "1.5\t-2\t0.25\t4\t5.091\t1.4\n1.5\t-2\t0.25\t3.92\t5\t1.4\n",
    };
    for (size_t i = 0; i < G_N_ELEMENTS(forms); i++) {
        g_test_message("form %zu", i);
        assert_usual_points(forms[i], strlen(forms[i]));
    }
}

static void test_encodings(void)
{
    static const char text[] = "Quelle 1;1,5;-2;0,25\r\nEmpfänger 1;4;5,091;1,4\r\n"
                               "Empfänger 2;3,92;5;1,4\r\n";
    static const char *const encodings[] = {"UTF-16", "UTF-16BE", "UTF-32", "WINDOWS-1252"};
    for (size_t i = 0; i < G_N_ELEMENTS(encodings); i++) {
        gsize size;
        g_autofree char *bytes = g_convert(text, -1, encodings[i], "UTF-8", NULL, &size, NULL);
        assert_usual_points(bytes, size);
    }
    g_autofree char *marked = g_strconcat("\xef\xbb\xbf", text, NULL);
    assert_usual_points(marked, strlen(marked));
}

static void test_room_names_and_kind_from_file_name(void)
{
    static const char text[] = "Room 7.3 7.1 2.7\n0 1 2 3\n1 4 5 6 by the door\n";
    g_autoptr(UrPositionTable) table = parse(text, strlen(text), "mic_positions.txt");
    g_assert_cmpfloat(table->room.y, ==, 7.1);
    assert_point(table, UR_MICROPHONE, 0, 1, 2, 3);
    g_assert_null(ur_position_table_find(table, UR_MICROPHONE, 0)->name);
    ur_assert_contains(ur_position_table_find(table, UR_MICROPHONE, 1)->name, "by the door");
}

static void test_room_as_a_product(void)
{
    static const char *const rows[] = {
        "room 7.3 x 7.1 x 2.7", "Room: 7.3 × 7.1 × 2.7 m # by tape",
        "room,7.3X7.1X2.7,,",   "Raum 12 (7,3m x 7,1m x 2,7m)",
        "size 730×710×270 cm",
    };
    for (size_t i = 0; i < G_N_ELEMENTS(rows); i++) {
        g_autofree char *text = g_strconcat(rows[i], "\nm1,1,2,3\n# room 9 x 9 x 9\n", NULL);
        g_autoptr(UrPositionTable) table = parse(text, strlen(text), "t.csv");
        g_assert_cmpfloat(ur_distance(table->room, (UrVector){{7.3, 7.1, 2.7}}), <, 1e-9);
        assert_point(table, UR_MICROPHONE, 1, 1, 2, 3);
    }
}

static void test_pairs(void)
{
    static const char text[] = "file,channel,sx,sy,sz,mx,my,mz,polarity\n"
                               "a.wav,1,1,1,1,2,2,2,-1\n"
                               "a.wav,2,1,1,1,3,2,2,1\n"
                               "\"sub\\b, c.wav\",1,1,2,1,3,2,2,\n";
    g_autoptr(UrPositionTable) table = parse(text, strlen(text), "pairs.csv");
    g_assert_cmpuint(table->pairs->len, ==, 3);
    g_assert_cmpint(g_array_index(table->pairs, UrTablePair, 0).polarity, ==, -1);
    g_assert_cmpint(g_array_index(table->pairs, UrTablePair, 1).channel, ==, 2);
    const UrTablePair *last = &g_array_index(table->pairs, UrTablePair, 2);
    g_assert_cmpstr(last->file, ==, "sub/b, c.wav");
    g_assert_cmpint(last->polarity, ==, 0);
    assert_point(table, UR_SPEAKER, last->numbers[UR_SPEAKER], 1, 2, 1);
    g_assert_cmpint(last->numbers[UR_MICROPHONE], ==, 2);
}

static void test_refusals(void)
{
    static const char *const cases[][3] = {
        {"m1,1,2,3\nm2,4,5,5,1,1,4\n", "line 2", "semicolons"},
        {"name,x,y,z\nm2,4,5,5,1,1,4\n", "line 2", "semicolons"},
        {"m 1 1 2 3\nm 2 4.0 5.0\n", "line 2", "missing"},
        {"m 1 4.0 5.0\nm 2 4.1 5.0\n", "line 1", "missing"},
        {"m1;1;2;3\n\nm2;1;2\n", "line 3", "missing"},
        {"name;x;y;z\nm1;1;;3\n", "line 2", "missing"},
        {"m1 1 2 3\nm2 1 2.o 3\n", "line 2", "“2.o” is not a number"},
        {"m1 1 2 3\nm2 1 2 nan\n", "line 2", "“nan” is not a number"},
        {"name,x,y,z\nroom,#DIV/0!,2,3\n", "line 2", "“#DIV/0!” is not a number"},
        {"m1 1 2 3\nm1 1 2 4\n", "line 2", "microphone 1 already"},
        {"1 2 3\n", "line 1", "what it is"},
        {"m 1 1 2 3 90 0\n", "line 1", "header"},
        {"name;x (mm);y (mm);z (mm)\nm1;1.397;20;30\n", "line 2", "thousands"},
        {"m1 4000 5091 1397\n", "line 1", "unit"},
        {"room,#DIV/0!,4,3\nm1,1,2,3\n", "line 1", "“#DIV/0!” is not a number"},
        {"room 7.3 2.7\nm1 1 2 3\n", "line 1", "missing"},
        {"room 5 0 3\n", "line 1", "each side"},
        {"file,channel,sx,sy,sz,mx,my,mz\na.wav,0,1,1,1,2,2,2\n", "line 2", "from 1"},
        {"Only words.\n", "t.csv", "no positions"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_test_message("case %zu", i);
        g_autoptr(GError) error = NULL;
        g_assert_null(ur_position_table_parse(cases[i][0], strlen(cases[i][0]), "t.csv", &error));
        ur_assert_contains(error->message, cases[i][1]);
        ur_assert_contains(error->message, cases[i][2]);
    }
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_test_add_func("/position-table/forms", test_forms);
    g_test_add_func("/position-table/encodings", test_encodings);
    g_test_add_func("/position-table/room-and-names", test_room_names_and_kind_from_file_name);
    g_test_add_func("/position-table/room-as-a-product", test_room_as_a_product);
    g_test_add_func("/position-table/pairs", test_pairs);
    g_test_add_func("/position-table/refusals", test_refusals);
    return g_test_run();
}
