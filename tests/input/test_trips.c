/* Workloads in text. */
#include <string.h>

#include "tests/support/unit.h"
#include "tools/builder/workload/trip_text.h"

static void every_spelling_gives_the_same_trips(void **state) {
    (void)state;
    static const char *const SPELLINGS[] = {
        "1.5,2,3,-4,2\n5,6,7,8,1",
        "1.5, 2, 3, -4, 2\n\n  \n5, 6, 7, 8\n",
        "x1,y1,x2,y2,weight\n1.5,2,3,-4,2\n,,,,\n5,6,7,8,\n",
        "Trips of 2024, by day\n\nX1;Y1;X2;Y2;Weight\n1,5;2;3;-4;2\n5;6;7;8;1\n",
        "sep=;\n1,500;2;3;-4;2;;\n5;6;7;8;1;;\n",
        "# from the log\nweight\ty2\tx2\ty1\tx1\n2\t-4\t3\t2\t1.5\n1\t8\t7\t6\t5\n",
        "# x1,y1,x2,y2,weight\n1.5,2,3,-4,2\n5,6,7,8,1",
        ("id,name,start_lat,start_lon,End Lat,End Lon,count\n"
         "1,\"a, \"\"b\"\"\nc\",2,1.5,-4,3,2\n2,5\" d,6,5,8,7,1\n"),
        "\"x1 (m)\",\"y1 (m)\",\"x2 (m)\",\"y2 (m)\",\"w\"\n\"1,5\",\"2\",\"3\",\"\u22124\",\"2\"\n5,6,7,8,1",
        "a b c d e\n  15e-1   +2 3 -4 2\n5 6 7 8 1\n",
        "1.5|2|3|-4|2\n5|6|7|8|1\n",
    };
    static const EhlTrip EXPECTED[] = {{{1.5, 2}, {3, -4}, 2}, {{5, 6}, {7, 8}, 1}};
    for (size_t i = 0; i < sizeof SPELLINGS / sizeof *SPELLINGS; i++) {
        Trips trips = {0};
        EhlError error = {""};
        (void)trip_text_read(SPELLINGS[i], false, &trips, &error);
        assert_string_equal(error.message, "");
        assert_int_equal(trips.count, 2);
        assert_memory_equal(trips.items, EXPECTED, sizeof EXPECTED);
        free(trips.items);
    }
}

static void a_scenario_gives_its_ends(void **state) {
    (void)state;
    Trips trips = {0};
    assert_int_equal(
        trip_text_read("version 1\n0\tmy maps/a.map\t49\t49\t1\t11\t2\t12\t1.41\n", false, &trips, NULL),
        EHL_OK);
    assert_int_equal(trips.count, 1);
    assert_memory_equal(trips.items, (&(EhlTrip){{1, 11}, {2, 12}, 1}), sizeof(EhlTrip));
    free(trips.items);
}

static void mistakes_name_their_line_and_cause(void **state) {
    (void)state;
    static const char *const CASES[][2] = {
        {"1,2,3,4\n\n1,2,three,4\n", "line 3: x2 is \"three\""},
        {"1,2,three,4\n1,2,3,4\n", "line 1: x2 is \"three\""},
        {"1,2,3,4\n1,2,3\n", "line 2: y2 is missing"},
        {"1,2,3,4\n#N/A,2,3,4\n", "line 2: x1 is \"#N/A\""},
        {"1,2,3\n", "line 1: found 3 columns"},
        {"1,2,3,4\n1,2,3,inf\n", "line 2: y2 is \"inf\""},
        {"1,2,3,4,-1\n", "line 1: the weight -1 is negative"},
        {"1,2,3,1e200\n", "line 1: y2 is past the limit"},
        {"1,5,2,5,3,5,4,5\n", "decimal commas need semicolons"},
        {"x1,y1,x2,y2\n1,5,2,3,4\n", "line 2: found 5 columns, not 4"},
        {"x1,y1,x2,z\n1,2,3,4\n", "line 1: no column is named y2"},
        {"lon1,lng1,y1,x2,y2\n1,2,3,4,5\n", "line 1: several columns could be x1"},
        {"1,5;2;3;4\n1.234;2;3;4\n", "line 2: 1.234 and 1,5 are ambiguous"},
        {"1\t2\t3\t4\n1,234\t2\t3\t4\n", "line 2: 1,234 is ambiguous"},
        {"version 1\n0 a.map 49 49 1 11\n", "line 2: found 6 of a scenario's 9 columns"},
        {"just words\n", "no row of numbers"},
    };
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        Trips trips = {0};
        EhlError error = {""};
        assert_true(ehl_failed(trip_text_read(CASES[i][0], false, &trips, &error)));
        if (!strstr(error.message, CASES[i][1]))
            assert_string_equal(error.message, CASES[i][1]);
        free(trips.items);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_spelling_gives_the_same_trips),
        cmocka_unit_test(a_scenario_gives_its_ends),
        cmocka_unit_test(mistakes_name_their_line_and_cause),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
