"""Each language's words for hours, but for its weekdays and months, which CLDR has."""
# ruff: noqa: RUF001

from dataclasses import dataclass


@dataclass(frozen=True)
class Language:
    """`words` maps English to its translations. Text without `cue` is not in this language."""

    locale: str
    words: dict[str, str]
    cue: str = "[a-z]"
    widths: tuple[str, ...] = ("wide", "abbreviated", "short")


def _of_maps(locale: str, closed: str, all_day: str, cue: str = r"(\n.*){4}") -> Language:
    """A language that is read only as maps write it: a line for each day, named in full."""
    return Language(locale, {"closed": closed, "all day": all_day}, cue, ("wide",))


_KANJI, _HANGUL = "[\u3040-\u9fff]", "[\uac00-\ud7af]"
_CHINESE = {
    "closed": "休息,休息日,闭馆,閉館,闭馆日,闭园,休馆,休館,休館日,公休,公休日,"
    "关闭,關閉,不开放,不開放,歇业",
    "all day": "24小时营业,24 小时营业,24小时开放,24小时,全天开放,全天,"
    "24小時營業,24 小時營業,全天開放",
    "daily": "每天,每日,全年",
    "weekdays": "工作日,平日",
    "weekends": "周末,週末",
    "holidays": "节假日,法定节假日,國定假日,国定假日",
    "to": "至,到",
    "and": "和,及,与,與",
    "Sunday": "星期天,周天",
    "": "每,旺季,淡季,夏季,冬季,开放时间,開放時間,营业时间,營業時間,开放,開放,营业,營業",
}
LANGUAGES = (
    Language(
        "es",
        {
            "closed": "cerrado,cerrada,cerrados,cierra,cierre,cerrado temporalmente",
            "all day": "abierto las 24 horas,las 24 horas,24 horas,siempre abierto,todo el dia",
            "daily": "todos los dias,diario,a diario,diariamente",
            "weekdays": "laborables,dias laborables,entre semana",
            "weekends": "fines de semana,fin de semana",
            "holidays": "festivos,festivo,dias festivos,feriados",
            "to": "a,al,hasta,a las,hasta las,hasta el",
            "and": "y,e",
            "except": "excepto,salvo",
            "Saturday": "sabados",
            "Sunday": "domingos",
            "by appointment": "cita previa,con cita previa,previa cita,previa reserva",
            "": "de,del,desde,el,los,las,en,abierto,abierta,horario,todo el ano,todos los,dias,"
            "mes de,al publico",
        },
        widths=("wide", "abbreviated", "short", "narrow"),
    ),
    Language(
        "de",
        {
            "closed": "geschlossen,ruhetag,ruhetage,vorubergehend geschlossen",
            "all day": "24 stunden geoffnet,24 stunden,rund um die uhr,ganztagig,immer geoffnet",
            "daily": "taglich,tagl,tgl,jeden tag",
            "weekdays": "wochentags",
            "weekends": "wochenende,wochenenden",
            "holidays": "feiertag,feiertage,feiertags,feiertagen,gesetzliche feiertage",
            "to": "bis,bis zum",
            "from": "ab",
            "and": "und,u,sowie",
            "except": "ausser",
            "Monday": "montags",
            "Tuesday": "dienstags",
            "Wednesday": "mittwochs",
            "Thursday": "donnerstags",
            "Friday": "freitags",
            "Saturday": "samstags,sonnabend",
            "Sunday": "sonntags,sonn-",
            "by appointment": "nach vereinbarung,auf anfrage,nach voranmeldung",
            "h": "uhr",
            "": "von,vom,am,an,im,jeweils,geoffnet,offnungszeiten,ganzjahrig",
        },
    ),
    Language(
        "fr",
        {
            "closed": "ferme,fermee,fermes,fermeture,ferme temporairement",
            "all day": "ouvert 24h/24,24h/24,24 h/24,24/24",
            "daily": "tous les jours,tlj,7j/7,7/7",
            "weekdays": "en semaine",
            "weekends": "week-end,week-ends",
            "holidays": "jours feries,jour ferie,feries",
            "to": "a,au,jusqu'a,jusqu'au",
            "from": "a partir de",
            "and": "et",
            "except": "sauf",
            "by appointment": "sur rendez-vous,sur reservation,sur demande",
            "noon": "midi",
            "midnight": "minuit",
            "": "de,du,d',le,les,en,ouvert,ouverte,horaires,toute l'annee,nocturne",
        },
    ),
    Language(
        "it",
        {
            "closed": "chiuso,chiusa,chiusura,chiuso temporaneamente",
            "all day": "aperto 24 ore su 24,24 ore su 24,sempre aperto",
            "daily": "tutti i giorni,ogni giorno",
            "weekends": "fine settimana",
            "holidays": "festivi,giorni festivi",
            "to": "a,al,alla,alle,fino alle,fino al",
            "and": "e,ed",
            "by appointment": "su prenotazione,su appuntamento,su richiesta",
            "except": "tranne,eccetto,escluso",
            "": "da,dal,dalla,dalle,il,la,di,ore,aperto,aperta,orario,orari,tutto l'anno",
        },
    ),
    Language(
        "pt",
        {
            "closed": "fechado,fechada,encerrado,encerrada,encerra,fecha",
            "all day": "aberto 24 horas,atendimento 24 horas,24 horas,sempre aberto",
            "daily": "todos os dias,diariamente",
            "weekdays": "dias uteis",
            "weekends": "fins de semana,fim de semana,finais de semana",
            "holidays": "feriados,feriado",
            "to": "a,as,ao,ate,ate as",
            "and": "e",
            "by appointment": "por marcacao,sob marcacao,mediante marcacao,com agendamento",
            "except": "exceto,excepto",
            "Monday": "segunda,segundas,segundas-feiras",
            "Tuesday": "terca,tercas",
            "Wednesday": "quarta,quartas",
            "Thursday": "quinta,quintas",
            "Friday": "sexta,sextas",
            "Saturday": "sabados",
            "Sunday": "domingos",
            "": "de,das,da,aos,em,aberto,aberta,horario",
        },
    ),
    Language(
        "nl",
        {
            "closed": "gesloten,dicht,tijdelijk gesloten",
            "all day": "24 uur geopend,24 uur open,24 uur per dag,altijd open",
            "daily": "dagelijks,elke dag,iedere dag,alle dagen",
            "weekdays": "werkdagen,doordeweeks",
            "holidays": "feestdagen",
            "to": "tot,t/m,tm,tot en met",
            "from": "vanaf",
            "and": "en",
            "except": "behalve",
            "by appointment": "op afspraak,op aanvraag",
            "h": "uur",
            "": "van,op,geopend,openingstijden",
        },
    ),
    Language(
        "id",
        {
            "closed": "tutup,libur,tutup sementara",
            "all day": "buka 24 jam,24 jam",
            "daily": "setiap hari,tiap hari",
            "weekdays": "hari kerja",
            "weekends": "akhir pekan",
            "holidays": "hari libur,hari libur nasional,libur nasional,tanggal merah",
            "to": "sampai,hingga,s/d,s.d,sd",
            "and": "dan",
            "except": "kecuali",
            "Friday": "jum'at",
            "Sunday": "ahad",
            "": "buka,hari,pukul,jam,setiap,dari,wib,wita,wit",
        },
    ),
    Language(
        "ja",
        {
            "closed": "定休日,定休,休館日,休館,休園日,休園,休業日,休業,休み,閉館,臨時休業,休",
            "all day": "24時間営業,24 時間営業,24時間,終日",
            "daily": "毎日",
            "weekdays": "平日",
            "weekends": "週末",
            "holidays": "祝日,祝祭日,祝休日,祝",
            "to": "から,ー",
            "and": "と,及び,および",
            "Dec 29-Jan 3": "年末年始",
            "": "毎週,曜,曜日,は,まで,営業時間,開館時間,開園時間,年中無休,無休",
        },
        _KANJI,
    ),
    Language(
        "ko",
        {
            "closed": "휴무일,휴무,휴관일,휴관,정기휴무,정기 휴무,정기휴일,휴업",
            "all day": "24시간 영업,24시간 운영,24시간,상시 개방,상시개방",
            "daily": "매일",
            "weekdays": "평일,주중",
            "weekends": "주말",
            "holidays": "공휴일,법정공휴일",
            "to": "부터",
            "and": "및,+",
            "": "매주,까지,운영시간,영업시간,관람시간,이용시간,연중무휴,은",
        },
        _HANGUL,
    ),
    Language("zh", _CHINESE, _KANJI),
    Language("zh_Hant", _CHINESE, _KANJI, ("wide", "abbreviated")),
    Language(
        "ru",
        {
            "closed": "закрыто,выходной",
            "all day": "круглосуточно",
            "daily": "ежедневно",
            "to": "до,по",
            "": "с,со",
        },
        "[а-я]",
    ),
    _of_maps("el", "κλειστά", "ανοιχτό όλο το 24ωρο", "[α-ω]"),
    _of_maps("th", "ปิดทำการ,ปิด", "เปิด 24 ชั่วโมง,เปิดตลอด 24 ชั่วโมง", "[\u0e00-\u0e7f]"),
    _of_maps("ca", "tancat", "obert 24 hores"),
    _of_maps("cs", "zavřeno", "otevřeno 24 hodin,otevřeno nonstop"),
    _of_maps("da", "lukket", "åbent 24 timer,døgnåbent"),
    _of_maps("fi", "suljettu", "avoinna ympäri vuorokauden"),
    _of_maps("hu", "zárva", "24 órán át nyitva"),
    _of_maps("nb", "stengt", "døgnåpent"),
    _of_maps("pl", "zamknięte,nieczynne", "czynne całą dobę"),
    _of_maps("sv", "stängt", "öppet dygnet runt"),
    _of_maps("tr", "kapalı", "24 saat açık"),
    _of_maps("vi", "đóng cửa", "mở cửa cả ngày,mở cả ngày"),
)
