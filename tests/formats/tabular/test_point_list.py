import pytest

from fieldlog.journal.entries import Control

ROWS = "Žaba,51200.25,73400.5,12.125,iron pin\n007,51210.75,73390.125,-1.5,\n"
CLEAN = "name,east,north,height,code\n" + ROWS
POINTS = [
    Control(name="Žaba", east=51200.25, north=73400.5, height=12.125, code="iron pin"),
    Control(name="007", east=51210.75, north=73390.125, height=-1.5),
]
UNTIDY = {
    "clean": CLEAN,
    "semicolons and decimal commas": CLEAN.replace(",", ";").replace(".", ",") + ";;;;\n",
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", " | "),
    "one blank": CLEAN.replace(",", " "),
    "runs of blanks": CLEAN.replace(",", "   "),
    "separator hint": "sep=~\n" + CLEAN.replace(",", "~"),
    "carriage returns and Ctrl-Z": CLEAN.replace("\n", "\r") + "\x1a",
    "marked UTF-8": CLEAN.encode("utf-8-sig"),
    "marked UTF-16": CLEAN.encode("utf-16"),
    "little-endian UTF-16": CLEAN.encode("utf-16-le"),
    "big-endian UTF-16": CLEAN.encode("utf-16-be"),
    "title": "Quarry, east and north faces\nSurveyed 3 May\n\n" + CLEAN + "End of list\n",
    "comments and rules": CLEAN.replace("\n", '\n# a 6" nail\n-----\n'),
    "header as a comment": "# " + CLEAN,
    "repeated header": CLEAN.replace("007", "NAME,East,North,Height,Code\n007"),
    "synonyms and units": "Pt No.,Easting (m),NORTHING [m],Elev_m,Description\n" + ROWS,
    "axes explained": "#,Y (East),X (North),Z,Code\n" + ROWS,
    "units row": "name,east,north,height,code\n,m,m,m,\n" + ROWS,
    "ragged": CLEAN.replace("pin", "pin,0.01,fixed").replace("-1.5,", "-1.5"),
    "quoted thousands": CLEAN.replace("51200.25", '"51,200.25"'),
    "spaced thousands": CLEAN.replace("51200.25", "51\xa0200.25"),
    "unit in a cell": CLEAN.replace("12.125", "12125 mm"),
    "line break in a code": CLEAN.replace("iron pin", '"iron\npin"'),
    "decomposed accent": CLEAN.replace("Ž", "Z\u030c"),
    "full-width digits": CLEAN.replace("-1.5", "－１．５"),
    "Excel's text formula": CLEAN.replace("007", '="007"'),
    "total": CLEAN + "Total,102411,146790.625,10.625,\n",
    "another order": "code;N;E;H;id\n"
    "iron pin;73400.5;51200.25;12.125;Žaba\n;73390.125;51210.75;-1.5;007",
}


@pytest.mark.parametrize("content", UNTIDY.values(), ids=UNTIDY)
def test_an_untidy_file_reads_as_the_clean_one(meaning, content):
    assert meaning(content) == POINTS


def test_entries_keep_their_physical_line_and_text(read):
    parsed = read('Site\r\n\r\nname,n,e,code\r\nA,2,1,"two\r\nlines"\r\nA,4,3\r\n')
    assert [(point.name, point.line) for point in parsed.entries] == [("A", 4), ("A", 6)]
    assert parsed.entries[1].text == "A,4,3"
    assert (parsed.format, parsed.read_as) == ("points", "metres; north first")


def test_position_and_height_are_unknown_separately(meaning):
    assert meaning("name,east,north,height\nBM,,,5\nA,1,2,-\n") == [
        Control(name="BM", height=5),
        Control(name="A", east=1, north=2),
    ]
    assert meaning("Benchmark;RL\nBM;5,25\n") == [Control(name="BM", height=5.25)]


@pytest.mark.parametrize("content", [ROWS, "Point,X,Y,Z,Code\n" + ROWS, "Yard phase 2\n" + ROWS])
@pytest.mark.parametrize("separator", [",", "\t", ";", " "])
def test_the_order_of_the_axes_is_never_guessed(meaning, refusal, content, separator):
    content = content.replace(",", separator)
    assert "--columns" in refusal(content)
    assert meaning(content, columns="PENZD") == POINTS
    assert meaning(content, columns="name,east,north,elev,code") == POINTS
    assert meaning(content, format="pnezd")[0].north == 51200.25


def test_a_bad_first_row_is_not_taken_for_a_title(refusal):
    assert "line 1:" in refusal("A,lost,2.5,,peg\n" + ROWS, columns="penzd")


def test_tabs_outrank_the_blanks_in_names(meaning):
    assert meaning("BM 1\t\t\t5\nA\t1\t2\t3\n", columns="penz")[0] == Control(name="BM 1", height=5)


def test_columns_can_be_skipped(meaning):
    assert meaning("9,A,1,2\n", columns="-,name,e,n") == [Control(name="A", east=1, north=2)]


def test_columns_that_make_no_sense_or_contradict_the_header_are_refused(refusal):
    assert "columns 'pee'" in refusal(ROWS, columns="pee")
    assert "does not put north first" in refusal(CLEAN, columns="pnezd")


def test_a_code_page_is_never_guessed(meaning, refusal):
    message = refusal(CLEAN.encode("cp1250"))
    assert "line 2" in message
    assert "--encoding" in message
    assert meaning(CLEAN.encode("cp1250"), encoding="cp1250") == POINTS
    assert "not a text encoding" in refusal(CLEAN, encoding="rot13")


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("B,1O0.5,200.5,3", "'1O0.5' is not a number"),
        ("B,NaN,200.5,3", "not a number"),
        ("B,100.5,,3", "east but no north"),
        (",100.5,200.5,3", "no name"),
        ("B,,,", "no coordinates"),
        ("B;100;200;3", "in one cell"),
        ("B 100 200 3", "in one cell"),
        ("B,100,25,200,75,3,5", "'100,25' may be one number"),
        ("B,51,200.25,73,400.5,3", "may be one number"),
        ('B,"1,234",200.5,3', "could be 1234"),
        ("B,6.53E+06,200.5,3", "lost its last digits"),
        ('"B,100.5,200.5,3\nC,1,2,3\nD,1,2,3', "not closed"),
        ('B,1,2,3,"pipe\nC,1,2,3,nail 6"', "not closed"),
        ("name,north,east,height", "differs from the one on line 1"),
        ("B\x00,1,2,3", "control character"),
    ],
)
def test_one_bad_row_refuses_the_file(refusal, row, words):
    message = refusal(f"{CLEAN}{row}\n")
    assert "line 4:" in message
    assert words in message


@pytest.mark.parametrize(
    ("header", "words"),
    [
        ("name,lat,lon,height", "No column is known as east or north"),
        ("thing,east,north,height", "No column is known as name"),
        ("name,east,north,easting", "both mean east"),
        ("name,east (yd),north (yd),height", "--lengths"),
        ("Z,9,8,7\nname,east,north,height", "header is below it"),
    ],
)
def test_a_header_that_leaves_doubt_is_refused(refusal, header, words):
    assert words in refusal(f"{header}\nA,1.5,2.5,3.5\n")


@pytest.mark.parametrize(
    ("row", "east"), [("1,250;2,500", 1.25), ("1.250;2.500,5", 1250), ("1,250;2,500.5", 1250)]
)
def test_the_table_shows_what_a_mark_before_three_digits_means(read, row, east):
    assert read(f"name;east;north\nA;{row}\n").entries[0].east == east


@pytest.mark.parametrize(
    ("unit", "options", "metres", "warning"),
    [
        ("", {}, 3937, None),
        ("", {"job_lengths": "usft"}, 1200, None),
        ("", {"job_lengths": "usft", "lengths": "m"}, 3937, None),
        ("(m)", {"job_lengths": "ft"}, 3937, None),
        ("(US survey feet)", {"job_lengths": "ft"}, 1200, None),
        ("(ft)", {}, 1199.9976, "which foot"),
        ("(ft)", {"job_lengths": "usft"}, 1200, None),
        ("(ft)", {"job_lengths": "ft", "lengths": "usft"}, 1200, None),
        ("(ft)", {"lengths": "m"}, 3937, "overruled"),
    ],
)
def test_lengths_take_the_option_then_the_header_then_the_job(read, unit, options, metres, warning):
    parsed = read(f"name,height {unit}\nA,3937\n", **options)
    assert parsed.entries[0].height == pytest.approx(metres, abs=1e-6)
    assert [warning in text for text in parsed.warnings] == ([True] if warning else [])


def test_what_is_passed_over_is_reported(read):
    parsed = read("id,name,east,north\n1,A,1.5,2.5,x\n#2,B,3.5,4.5\n")
    assert [point.name for point in parsed.entries] == ["A"]
    assert parsed.warnings == [
        "Columns that were not read: id.",
        "Cells beyond the last column were not read, on line 2.",
        "Taken for a title or a comment, and not read: line 3.",
    ]


@pytest.mark.parametrize(
    ("aside", "metres"),
    [
        ("NAD83, ft", 304.8),
        ("ft NAVD88", 304.8),
        ("feet US", 1_200_000 / 3937),
        ("USSurveyFoot", 1_200_000 / 3937),
        ("zone 3, US survey feet", 1_200_000 / 3937),
        ("mm AOD", 1),
        ("Gauss M 31", 1000),
        ("foot of wall", 1000),
    ],
)
def test_a_unit_is_found_among_other_words_in_brackets(read, aside, metres):
    (point,) = read(f"name;Height ({aside})\nA;1000\n").entries
    assert point.height == pytest.approx(metres, abs=1e-9)


def test_a_title_that_names_another_unit_is_warned_of(read):
    text = "All coordinates in US survey feet\n" + CLEAN
    assert "Line 1 speaks of feet" in read(text).warnings[0]
    assert read(text, job_lengths="usft").warnings == read(text, lengths="m").warnings == []


def test_units_may_not_change_down_the_table(refusal):
    text = "name,east,north\n,m,m\nA,1,2\n,ft,ft\nB,1,2\n"
    assert "line 4: These units differ" in refusal(text)


@pytest.mark.parametrize("header", ["", "name north east height code\n"])
def test_a_number_in_a_name_is_not_taken_for_a_coordinate(refusal, header):
    text = f"{header}A 5100.250 7300.500 12.125 pin\nBM 1 5110.750 7390.125 11.500\n"
    assert "which is which" in refusal(text, columns="pnezd")
