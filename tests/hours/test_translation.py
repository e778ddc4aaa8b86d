"""Hours pasted in other languages."""

import subprocess
import sys

import pytest
from babel import Locale

from tests.support.hours import assert_same_hours
from tripsmith.hours import HoursError, read_closures, read_hours, read_weekdays
from tripsmith.hours.vocabulary import CLOSED_ON_MAPS, COMMON_WORDS, OWN_WORDS

MUSEUM = "Tu-Su 10:00-18:00"
SUMMER_AND_WINTER = "Apr-Sep Tu-Su 10:00-20:00; Oct-Mar Tu-Su 10:00-18:00"
PASTED = {
    "De martes a domingo de 10:00 a 18:00 horas": MUSEUM,
    "Martes a domingo, de 10 a 18 h. Lunes cerrado": MUSEUM,
    "Mar-Dom 10:00-18:00": MUSEUM,
    "L-V 9:00-14:00 y 16:00-19:00; S 10:00-14:00": "Mo-Fr 09:00-14:00,16:00-19:00; Sa 10:00-14:00",
    "Sábados, domingos y festivos: 10.00 a 14.00": "Sa,Su,PH 10:00-14:00",
    "10:00-18:00. Cerrado los lunes y el 25 de diciembre": f"{MUSEUM}; Dec 25 off",
    "10:00-18:00; cerrado 24, 25 y 31 de diciembre": "10:00-18:00; Dec 24,Dec 25,Dec 31 off",
    "Abril a septiembre: martes a domingo 10:00-20:00. Octubre a marzo: martes a domingo "
    "10:00-18:00": SUMMER_AND_WINTER,
    "Del 1 de abril al 15 de octubre de 9:00 a 20:00": "Apr 01-Oct 15 09:00-20:00",
    "oct-mar 10:00-18:00; abr-sep 10:00-20:00": "Oct-Mar 10:00-18:00; Apr-Sep 10:00-20:00",
    "Di-So 10-18 Uhr": MUSEUM,
    "Di.\u2013Sa. 10:00\u201318:00": "Tu-Sa 10:00-18:00",
    "Dienstag bis Sonntag von 10 bis 18 Uhr, montags geschlossen": MUSEUM,
    "täglich 10-18 Uhr, Montag Ruhetag": MUSEUM,
    "Di-So 10-18 Uhr, Do bis 20 Uhr": f"{MUSEUM}; Th 10:00-20:00",
    "Sa, So und Feiertage 11:00-17:00": "Sa,Su,PH 11:00-17:00",
    "1. April bis 31. Oktober: täglich 9 bis 18 Uhr": "Apr 01-Oct 31 09:00-18:00",
    "April-September 10-20 Uhr, Oktober-März 10-18 Uhr, Montag geschlossen": SUMMER_AND_WINTER,
    "täglich ab 17 Uhr": "17:00+",
    "Du mardi au dimanche de 10h à 18h": MUSEUM,
    "Tous les jours sauf le lundi, de 10 h à 18 h": MUSEUM,
    "Ouvert tous les jours de 9h30 à 18h. Fermé le mardi et le 1er mai": (
        "We-Mo 09:30-18:00; May 01 off"
    ),
    "lun.-ven. 9h-12h et 14h-17h30": "Mo-Fr 09:00-12:00,14:00-17:30",
    "Ouvert 24h/24": "24/7",
    "Da martedì a domenica dalle 10:00 alle 18:00; lunedì chiuso": MUSEUM,
    "Tutti i giorni 10.00-18.00, chiuso il lunedì": MUSEUM,
    "De terça a domingo, das 10h às 18h": MUSEUM,
    "Terça-feira a domingo: 10h00 - 18h00. Encerra à segunda-feira": MUSEUM,
    "dinsdag t/m zondag 10.00 - 18.00 uur": MUSEUM,
    "ma-vr 9u-17u30": "Mo-Fr 09:00-17:30",
    "Selasa - Minggu pukul 10.00 - 18.00 WIB, Senin tutup": MUSEUM,
    "Setiap hari 08.00 s/d 17.00": "08:00-17:00",
    "Buka 24 jam": "24/7",
    "火\u301c日 10:00\u301c18:00": MUSEUM,
    "10時\u301c18時\uff08月曜休館\uff09": MUSEUM,
    "午前10時から午後6時まで 定休日\uff1a月曜日": MUSEUM,
    "平日 9:00-17:00 土日祝 10:00-16:00": "Mo-Fr 09:00-17:00; Sa,Su,PH 10:00-16:00",
    "4月\u301c9月 9:00\u301c18:00、10月\u301c3月 9:00\u301c17:00": (
        "Apr-Sep 09:00-18:00; Oct-Mar 09:00-17:00"
    ),
    "10:00-18:00 休館日:月曜日、12月29日\u301c1月3日": f"{MUSEUM}; Dec 29-Jan 03 off",
    "화요일~일요일 오전 10:00 ~ 오후 6:00": MUSEUM,
    "10:00~18:00 (매주 월요일 휴관)": MUSEUM,
    "周二至周日 10:00-18:00\uff0c周一闭馆": MUSEUM,
    "週二至週日 上午10:00-下午6:00": MUSEUM,
    "全天开放": "24/7",
    "Вт-Вс 10:00-18:00": MUSEUM,  # noqa: RUF001
    "Martes a sábado: 9:30 a 20 horas. Domingos: 10 a 15 horas": "Tu-Sa 9:30-20:00; Su 10:00-15:00",
    "1.4.-31.10. 9-18 Uhr": "Apr 01-Oct 31 09:00-18:00",
    "Di-So 10-18 Uhr; 24.12. und Karfreitag geschlossen": f"{MUSEUM}; Dec 24,easter -2 days off",
    "9:00-17:00(金・土は20:00まで)": "09:00-17:00; Fr,Sa 09:00-20:00",
    "9:00-17:00 第1・3月曜日休館": "09:00-17:00; Mo[1,3] off",
    "18:00-翌2:00": "18:00-02:00",
    "하절기(3~10월) 09:00~18:00 / 동절기(11~2월) 09:00~17:00": (
        "Mar-Oct 09:00-18:00; Nov-Feb 09:00-17:00"
    ),
    "旺季:4月1日-10月31日 8:00-18:00": "Apr 01-Oct 31 08:00-18:00",
    "10:00-18:00(1月1日-12月31日 周二-周日)": MUSEUM,
    "mar-dom 10-18, chiuso 25 dicembre e 1° gennaio": f"{MUSEUM}; Dec 25,Jan 01 off",
    "terça a domingo 10h-18h, encerra a 25 de dezembro": f"{MUSEUM}; Dec 25 off",
    "Chiuso ad agosto. Dalle 10 alle 18 da martedì a domenica": f"{MUSEUM}; Aug off",
    "Cerrado": "off",
    "Geschlossen": "off",
}


@pytest.mark.parametrize("text", PASTED, ids=ascii)
def test_hours_mean_what_a_speaker_takes_them_to(text):
    expression = read_hours(text)
    assert_same_hours(expression, PASTED[text])
    assert read_hours(expression) == expression


@pytest.mark.parametrize("locale", [*OWN_WORDS, *CLOSED_ON_MAPS])
def test_a_maps_week_is_read_in_every_language(locale):
    days = Locale.parse(locale).days["stand-alone"]["wide"]
    closed = (CLOSED_ON_MAPS.get(locale) or OWN_WORDS[locale]["closed"]).split(",")[0]
    hours = [closed, *["9:00\u201316:30"] * 5, "0:00-24:00"]
    lines = [f"{days[number].title()}: {text}" for number, text in enumerate(hours)]
    assert_same_hours(read_hours(lines), "Tu-Sa 09:00-16:30; Su 00:00-24:00")


def test_every_phrase_for_all_day_is_read():
    for words in COMMON_WORDS["all day"].split(","):
        assert_same_hours(read_hours(words), "24/7")


@pytest.mark.parametrize(
    ("text", "told"),
    [
        ("Ma-Do 10:00-18:00", "differ from one language to another"),
        ("旺季 8:00-18:00 淡季 9:00-17:00", "Cannot read"),
        ("M-S 10:00-18:00", "Cannot read"),
        ("de 2 a 3 horas", "Cannot read"),
        ("Martes a domingo 10:00-18:00 con cita previa", "Cannot read"),
        ("Montag bis vendredi 10:00-18:00", "Cannot read"),
    ],
)
def test_what_a_language_leaves_in_doubt_is_refused(text, told):
    with pytest.raises(HoursError, match=told):
        read_hours(text)


def test_days_are_read_without_hours():
    assert read_weekdays("月火水木金") == ["monday", "tuesday", "wednesday", "thursday", "friday"]
    assert read_weekdays("Sat & Sun") == ["saturday", "sunday"]
    assert read_closures("lundi, 25 décembre") == "Mo off; Dec 25 off"


def test_hours_in_english_load_no_other_language():
    code = (
        "import sys; from tripsmith.hours import read_hours; read_hours('Mon-Fri 9am-5pm'); "
        "sys.exit('babel' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("De martes a domingo, de 10 a 18 h. Cerrado los días 1 y 6 de enero", "Jan 01,Jan 06"),
        ("Tue-Sun 10am-6pm except Christmas Day and New Year's Day", "Dec 25,Jan 01"),
        ("10am to 6pm - closed every Mon, Boxing Day", "Dec 26"),
        ("10:00-18:00、休館日は月曜・12/28-1/1", "Dec 28-Jan 01"),
    ],
)
def test_closed_dates_are_read_as_they_are_named(text, wanted):
    assert_same_hours(read_hours(text), f"Tu-Su 10:00-18:00; {wanted} off")


@pytest.mark.parametrize(
    "text",
    [
        "10:00-18:00, closed on Mondays (except public holidays)",
        "10am-6pm, closed Mondays except bank holidays",
        "10am-6pm, closed Mondays except Easter Monday",
        "10am-6pm, closed Mondays (except 26 December)",
        "10:00-18:00 月曜休館(祝日の場合は翌日)",
        "10:00-18:00,周一闭馆(法定节假日除外)",
    ],
)
def test_an_exception_to_a_closed_day_does_not_close_holidays(text):
    wanted = 'Tu,We,Th,Fr,Sa,Su 10:00-18:00 "a holiday may move the closed day"'
    assert read_hours(text) == wanted


def test_an_exception_to_the_opening_does_close_holidays():
    assert read_hours("10am-6pm except public holidays") == "10:00-18:00; PH off"
