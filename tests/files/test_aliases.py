# ruff: noqa: RUF001
import pytest

from tests.support.files import collection, column, feature, notes, read, with_column
from tests.support.hours import assert_same_hours
from tripsmith.hours import read_hours


@pytest.mark.parametrize(
    "header",
    [
        "DENOMINACIÓN;LATITUD;LONGITUD;HORARIO DE APERTURA;TARIFA;TIPO;DESCRIPCIÓN;SITIO WEB",
        "Bezeichnung;geo_breite;Laengengrad;Öffnungszeiten;Eintrittspreis;Art;Beschreibung;Webseite",
        "nom_du_musee;lat_musee;lng_musee;Horaires d'ouverture;Plein tarif;Catégorie;Notes;url",
        "Denominazione;Latitudine;Longitudine;Orario;Biglietto;nome_tipologia;Descrizione;Sito web",
        "NOME_ATRATIVO;LATITUDE;LONGITUDE;HORÁRIO DE FUNCIONAMENTO;VALOR DO INGRESSO;Categoria;"
        "DESCRIÇÃO;Site",
        "Benaming;Breedtegraad;Lengtegraad;Openingstijden;Toegangsprijs;Soort;Omschrijving;Website",
        "Nama Objek Wisata;Garis Lintang;Garis Bujur;Jam Operasional;HTM;Jenis;Deskripsi;Situs Web",
        "施設名;緯度;経度;開館時間;料金（基本）;分類;説明;ホームページ",
        "관광지명;위도;경도;운영시간;입장료;구분;관광지소개;홈페이지",
        "景区名称;纬度_WGS84;经度_WGS84;开放时间;门票(元);类别;简介;官网",
        "景點名稱;緯度;經度;開放時間;票價;類別;簡介;網址",
    ],
)
def test_a_portals_headers_are_read_in_its_own_language(header):
    row = "Lamp Hall;48,85;2,35;10:00-18:00;12;museum;Old lamps;www.example.org"
    assert read(f"{header}\n{row}").places["Lamp Hall"] == {
        **{"id": "Lamp Hall", "name": "Lamp Hall", "lat": 48.85, "lon": 2.35, "cost": 12},
        **{"opening_hours": "10:00-18:00", "tags": ["museum"], "note": "Old lamps"},
        "url": "https://www.example.org",
    }


@pytest.mark.parametrize(
    ("header", "cell", "field", "wanted"),
    [
        ("AvgVisitTimeHrs", "0.5", "visit_minutes", 30),
        ("time needed to visit in hrs", "4", "visit_minutes", 240),
        ("所要時間", "約60分", "visit_minutes", 60),
        ("Duration", "More than 3 hours", "visit_minutes", 180),
        ("Duration", "2+ hours", "visit_minutes", 120),
        ("overall_rating", "4.5", "rating", 4.5),
        ("评分", "4.8分", "rating", 4.8),
        ("Rating", "4.6 (1,203)", "popularity", 1203),
        ("Number of reviews", "1.2k", "popularity", 1200),
        ("Reviews", "1 203", "popularity", 1203),
        ("Reviews", "1 203 avis", "popularity", 1203),
        ("Typical Time Spent", "People typically spend 45 min to 2 hr here", "visit_minutes", 120),
        ("Permanently closed", "yes", "opening_hours", "closed"),
        ("short_description_en", "Old lamps", "note", "Old lamps"),
        ("Meal", "Lunch", "meal", "Lunch"),
        ("Meal", "Lunch, Dinner", "meal", ["Lunch", "Dinner"]),
        ("When", "Sunset", "when", "sunset"),
        ("When", "10:00-12:00", "when", "10:00-12:00"),
        ("Entry times", "2:30pm, 10:00", "entry_times", ["10:00", "14:30"]),
        ("last_entry_minutes", "45", "last_entry_minutes", 45),
        ("On days", "1, 3-4", "on_days", [1, 3, 4]),
        ("metadata", '{"ref": 7}', "metadata", {"ref": 7}),
    ],
)
def test_a_longer_or_newer_header_gives_its_field(header, cell, field, wanted):
    assert column(read(with_column(header, [cell])), field) == [wanted]


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Best time to visit", "2"),
        ("Travel duration", "30"),
        ("Safety rating", "3"),
        ("Child price", "4"),
        ("Price level", "2"),
        ("Status", "visited"),
        ("When", "after the museum"),
        ("Meal", "yes"),
        ("Website", "javascript:alert(1)"),
    ],
)
def test_a_header_that_means_something_else_is_not_used(header, cell):
    catalog = read(with_column(header, [cell]))
    assert catalog.places["Place 0"].keys() == {"id", "name", "lat", "lon"}
    assert f'not used: "{header}"' in notes(catalog)


def test_a_bad_cell_under_a_header_that_was_once_ignored_is_only_a_note():
    catalog = read(with_column("Reviews", ["12", "many", "7"]))
    assert column(catalog, "popularity") == [12, None, 7]
    assert 'row 3, column "Reviews": kept in its note: "many"' in notes(catalog)


def test_one_closed_place_is_heeded_among_statuses_that_are_not_known():
    catalog = read(with_column("Status", ["booked", "Permanently closed", "maybe"]))
    assert column(catalog, "opening_hours") == [None, "closed", None]


def test_after_takes_names_and_tells_of_those_that_it_does_not_know():
    catalog = read("id,name,lat,lon,after\n1,Pass Office,1.5,2.5,\n2,Fort,1.6,2.5,pass office;Moat")
    assert column(catalog, "after") == [None, ["1"]]
    assert '"Moat" is no other place' in notes(catalog)


@pytest.mark.parametrize(
    ("headers", "cells", "wanted"),
    [
        ("利用可能曜日;開始時間;終了時間", "火水木金土日;9:00;17:00", "Tu-Su 09:00-17:00"),
        ("운영시간;휴관정보", "09:00~17:00;월(공휴일인 경우 다음날)", "Tu-Su 09:00-17:00"),
        ("Hours;Closed on", "9am-5pm;Mondays, Christmas Day", "Tu-Su 09:00-17:00; Dec 25 off"),
        (
            "Montag;Dienstag;Mittwoch;Donnerstag;Freitag",
            "9:00-17:00;" * 4 + "9:00-12:00",
            "Mo-Th 09:00-17:00; Fr 09:00-12:00",
        ),
    ],
)
def test_hours_are_put_together_from_several_columns(headers, cells, wanted):
    [hours] = column(read(f"name;lat;lon;{headers}\nA;1.5;2.5;{cells}"), "opening_hours")
    assert_same_hours(read_hours(hours), wanted)


def test_a_closed_days_exception_for_holidays_is_a_note():
    assert "not applied" in notes(read(with_column("Closed on", ["Mondays (except holidays)"])))


def test_closed_days_that_can_be_read_hold_beside_a_feast_that_cannot():
    catalog = read(with_column("휴관정보", ["월요일+1월 1일+설날"]))
    assert column(catalog, "opening_hours") == ["24/7; Mo off; Jan 1 off"]
    assert 'only some of "월요일+1월 1일+설날" could be read' in notes(catalog)


def test_the_date_on_which_a_place_closed_may_be_written_any_way():
    dates = ["2024-03-15", "15.03.2024", "3/15/2024", "2024/03/15", "15 Mar 2024", "45366"]
    catalog = read(with_column("Date closed", [*dates, ""]))
    assert column(catalog, "opening_hours") == [*["closed"] * len(dates), None]


def test_a_column_called_a_name_outranks_one_for_the_building():
    catalog = read("Nom officiel du musée;Lieu;lat;lon\nMusée du Sel;Château;1.5;2.5")
    assert column(catalog, "name") == ["Musée du Sel"]


def test_a_point_may_name_its_axes_in_another_language():
    catalog = read([{"名称": "塔", "位置": {"経度": 139.7, "緯度": 35.6}}])
    assert (column(catalog, "lat"), column(catalog, "lon")) == ([35.6], [139.7])


def test_a_column_of_last_entries_joins_the_hours():
    catalog = read("name,lat,lon,hours,Last admission\nA,1.5,2.5,10:00-18:00,5pm")
    assert column(catalog, "opening_hours") == ['10:00-18:00 "last entry 17:00"']


@pytest.mark.parametrize(
    "columns", [("X;Y", "434663;4478596"), ("the_geom", "POINT (434663 4478596)")]
)
def test_degrees_are_taken_where_a_portal_gives_metres_too(columns):
    catalog = read("name;{};Latitud WGS84;Longitud WGS84\nA;{};40.4;-3.7".format(*columns))
    assert column(catalog, "lat") == [40.4]


def test_different_places_at_one_spot_stay_apart():
    catalog = read(collection(feature({"label": "Paper Hall"}), feature({"label": "Ink Hall"})))
    assert column(catalog, "name") == ["Paper Hall", "Ink Hall"]
    assert len(read("lat,lon,Kürzel\n1.5,2.5,a\n1.5,2.5,b").places) == 2


def test_objects_of_languages_prices_and_times_are_read():
    place = {"name": {"fr": "Tour", "en": "Tower"}, "price": {"child": 5, "adult": 20}}
    catalog = read([place | {"lat": 1.5, "lon": 2.5, "hours": {"open": "9:00", "close": "17:00"}}])
    assert catalog.places["Tower"]["cost"] == 20
    assert read_hours(catalog.places["Tower"]["opening_hours"]) == "9:00-17:00"
