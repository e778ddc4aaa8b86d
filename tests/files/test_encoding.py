import unicodedata

import pytest

from tests.support.files import CLEAN, PLACES, column, notes, placemark, read, refusal


def named(names):
    return "name,lat,lon\n" + "".join(f"{name},48.1,2.3\n" for name in names)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-32", "cp1252", "mac-roman"])
def test_every_encoding_gives_the_clean_places(encoding):
    assert read(CLEAN.encode(encoding)).places == PLACES


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ["Café"]),
        ("cp1252", ["Plaza de España"]),
        ("cp1252", ["Trinità dei Monti", "Caffè Greco", "Chiesa del Gesù", "Piazza della Libertà"]),
        ("cp1252", ["St Paul\u2019s Cathedral", "The Queen\u2019s Gallery", "Tower of London £33"]),
        ("cp1252", ["Schloß Schönbrunn", "Kärntner Straße"]),
        ("cp1252", ["Praça do Comércio", "São Jorge"]),
        ("cp1252", ["Þingvellir", "Hallgrímskirkja"]),
        ("cp1252", ["Chiesa del Gesù", "Piazza della Libertà"]),
        ("cp1252", ["Père Lachaise", "Musée Rodin"]),
        ("cp1252", ["Gràcia", "Casa Batlló", "Montjuïc"]),
        ("cp1252", ["Nørrebro", "Århus"]),
        ("cp1250", ["Pražský hrad", "Karlův most", "Staroměstské náměstí"]),
        ("cp1250", ["Łazienki Królewskie", "Pałac Kultury"]),
        ("cp1250", ["Hősök tere", "Országház"]),
        ("cp1251", ["Красная площадь", "Эрмитаж"]),
        ("cp1253", ["Ακρόπολη", "Πλάκα"]),
        ("cp1254", ["Topkap\u0131 Saray\u0131", "Kapal\u0131çarş\u0131"]),
        ("cp1256", ["برج خليفة", "دبي مول"]),
        ("cp1257", ["Rīgas Doms", "Brīvības piemineklis"]),
        ("cp874", ["วัดพระแก้ว", "วัดอรุณ"]),
        ("cp932", ["浅草寺", "東京タワー"]),
        ("gbk", ["故宫博物院", "天坛公园"]),
        ("cp949", ["경복궁", "남산타워", "국립중앙박물관"]),
        ("cp950", ["故宮博物院", "龍山寺"]),
    ],
)
def test_a_code_page_is_told_from_the_names_and_the_note_shows_one(encoding, names):
    catalog = read(named(names).encode(encoding))
    assert column(catalog, "name") == names
    assert f'which gives "{names[0]}"' in notes(catalog)


def test_the_encoding_option_settles_a_code_page_but_not_a_marked_file():
    assert column(read(named(["Ĺ"]).encode("cp1250"), encoding="windows-1250"), "name") == ["Ĺ"]
    assert read(CLEAN.encode("utf-16"), encoding="cp1250").places == PLACES


@pytest.mark.parametrize("encoding", ["klingon", "punycode", "zlib", "a\0b"])
def test_a_name_that_is_no_character_set_is_refused(encoding):
    assert "is not an encoding" in refusal(CLEAN, encoding=encoding)


def test_a_wrong_encoding_option_names_the_line():
    assert "line 2 is not utf-8" in refusal(CLEAN.encode("cp1252"), encoding="utf-8")


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
def test_the_encoding_option_reads_utf16_that_has_no_mark(encoding):
    assert read(CLEAN.encode(encoding), encoding=encoding).places == PLACES


@pytest.mark.parametrize(
    ("encoding", "name"),
    [("ISO-8859-2", "Pałac Śląski"), ("Shift_JIS", "浅草寺"), ("EUC-KR", "경복궁")],
)
def test_xml_is_read_in_the_encoding_that_it_declares(encoding, name):
    text = f'<?xml version="1.0" encoding="{encoding}"?><kml>{placemark(name)}</kml>'
    assert column(read(text.encode(encoding)), "name") == [name]


def test_a_file_of_two_encodings_is_never_misread_silently():
    catalog = read(CLEAN.encode().replace("Café".encode(), b"Caf\xe9"))
    assert 'not UTF-8, so read as cp1252, which gives "MusÃ©e d\'Orsay"' in notes(catalog)


def test_accents_stored_apart_and_unbreakable_spaces_are_tidied():
    assert read(unicodedata.normalize("NFD", CLEAN).replace(" ", "\xa0")).places == PLACES


def test_control_characters_reach_neither_names_nor_messages():
    assert "Red Fort" in column(read(CLEAN + "4,\x1b[31mRed\x1b[0m Fort,1,2,,,,\n"), "name")
    assert "\x1b" not in notes(read(CLEAN + "4,Fort,\x1b]0;title,2.3,,,,\n"))
