import pytest

from maxgrowth._data import number_formats

ACCOUNTS = r'_("$"* #,##0.00_);_("$"* \(#,##0.00\);_("$"* "-"??_);_(@_)'


def shown(look, value):
    return look.before + look.digits_of(value) + look.after


@pytest.mark.parametrize(
    ("code", "value", "text"),
    [
        ("General", 0.1 + 0.2, "0.3"),
        ("0%", 0.07, "7%"),
        ("0%", 0.004, "0.4%"),
        ("0.0 %", 1.5, "150.0 %"),
        ('0"%"', 40, "40%"),
        (r"0\%", 40, "40%"),
        ("%0", 0.4, "40%"),
        ("+0%;-0%;0%", 0.2, "+20%"),
        ("+0%;[Red]-0%;0%", -0.1, "-10%"),
        ('0%;-0%;"-"', 0, "0%"),
        ("0.00", 1.1, "1.10"),
        ("0.0#", 1.1, "1.1"),
        (".00", 0.5, "0.50"),
        ("000", 7, "007"),
        ('"T-"00', 7, "T-07"),
        ('0 "days"', 2.5, "2.5 days"),
        (r"0.0\ \h", 4, "4.0 h"),
        ('General" wks"', 3, "3 wks"),
        ('[=1]0 "week";0 "days"', 1, "1 week"),
        ('[=1]0 "week";0 "days"', 2, "2 days"),
        ('[<1]0%;0 "a;b"', 2, "2 a;b"),
        ('# ?/? "d"', 1.5, "1.5 d"),
        ("0.00E+00", 1500, "1500"),
        ('#,##0,"k"', 12000, "12k"),
        ("[$€-407] #,##0", 1200, "1200"),
        (ACCOUNTS, -2, "-2.00"),
        (ACCOUNTS, 0, "0"),
        (";;;", 3, "3"),
        ("@", 3, "3"),
    ],
)
def test_excels_codes(code, value, text):
    assert shown(number_formats.of_code(code, value), value) == text


@pytest.mark.parametrize(
    ("seen", "value", "text"),
    [
        ("1,10", 1.1, "1.10"),
        ("1,100", 1100, "1100"),
        ("1.100,5", 1100.5, "1100.5"),
        ("13 %", 0.125, "12.5 %"),
        ("0%", 0.004, "0.4%"),
        ("40%", 40, "40%"),
        ("13%", 12.5, "12.5%"),
        ("-2 days", -2, "-2 days"),
        ("007", 7, "007"),
        ("1E+03", 1000, "1000"),
    ],
)
def test_what_an_ods_file_shows(seen, value, text):
    assert shown(number_formats.of_text(seen, value), value) == text
