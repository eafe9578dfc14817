from isokin import wiring_table

PAGE = wiring_table.PAGE.read_text(encoding="utf-8")


def test_the_guides_wiring_tables_are_those_of_the_board_files():
    assert wiring_table.refreshed(PAGE) == PAGE, "run `python -m isokin.wiring_table`"


def test_a_stale_table_is_noticed():
    stale = PAGE.replace("| GPIO 26 |", "| GPIO 27 |")
    assert stale != PAGE
    assert wiring_table.refreshed(stale) == PAGE
