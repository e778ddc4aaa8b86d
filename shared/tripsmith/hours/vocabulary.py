"""Other languages' words for hours, but for their weekdays and months, which CLDR has."""
# ruff: noqa: RUF001

# No two languages differ over these.
COMMON_WORDS = {
    "all day": "abierto las 24 horas,las 24 horas,24 horas,siempre abierto,todo el dia,"
    "24 stunden geoffnet,24 stunden,rund um die uhr,ganztagig,immer geoffnet,ouvert 24h/24,24h/24,"
    "24 h/24,24/24,aperto 24 ore su 24,24 ore su 24,sempre aperto,aberto 24 horas,"
    "atendimento 24 horas,sempre aberto,24 uur geopend,24 uur open,24 uur per dag,altijd open,"
    "buka 24 jam,24 jam,24時間営業,24 時間営業,24時間,終日,24시간 영업,24시간 운영,24시간,"
    "상시 개방,상시개방,24小时营业,24 小时营业,24小时开放,24小时,全天开放,全天,24小時營業,"
    "24 小時營業,全天開放,全天候開放,全天候开放,круглосуточно,ανοιχτό όλο το 24ωρο,"
    "เปิด 24 ชั่วโมง,เปิดตลอด 24 ชั่วโมง,obert 24 hores,otevřeno 24 hodin,otevřeno nonstop,"
    "åbent 24 timer,døgnåbent,avoinna ympäri vuorokauden,24 órán át nyitva,døgnåpent,"
    "czynne całą dobę,öppet dygnet runt,24 saat açık,mở cửa cả ngày,mở cả ngày",
    "weekdays": "laborables,dias laborables,entre semana,wochentags,en semaine,dias uteis,"
    "werkdagen,doordeweeks,hari kerja,平日,평일,주중,工作日",
    "weekends": "fines de semana,fin de semana,wochenende,wochenenden,week-end,week-ends,"
    "fine settimana,fins de semana,fim de semana,finais de semana,akhir pekan,週末,주말,周末",
    "holidays": "festivos,festivo,dias festivos,feriados,feiertag,feiertage,feiertags,feiertagen,"
    "gesetzliche feiertage,jours feries,jour ferie,feries,festivi,giorni festivi,feriado,"
    "feestdagen,hari libur,hari libur nasional,libur nasional,tanggal merah,祝日,祝祭日,祝休日,祝,"
    "공휴일,법정공휴일,节假日,法定节假日,國定假日,国定假日",
    "except": "excepto,salvo,ausser,sauf,tranne,eccetto,escluso,exceto,behalve,kecuali",
    "by appointment": "cita previa,con cita previa,previa cita,previa reserva,nach vereinbarung,"
    "auf anfrage,nach voranmeldung,sur rendez-vous,sur reservation,sur demande,su prenotazione,"
    "su appuntamento,su richiesta,por marcacao,sob marcacao,mediante marcacao,com agendamento,"
    "op afspraak,op aanvraag",
    "Good Friday": "viernes santo,karfreitag,vendredi saint,venerdi santo,sexta-feira santa,"
    "goede vrijdag",
    "Easter Sunday": "domingo de pascua,ostersonntag,paques,dimanche de paques,pasqua,pascoa,"
    "domingo de pascoa,eerste paasdag",
    "Easter Monday": "lunes de pascua,ostermontag,lundi de paques,pasquetta,tweede paasdag",
    "Christmas Eve": "nochebuena,heiligabend",
    "Christmas Day": "navidad,noel,natale,natal,eerste kerstdag",
    "New Year's Eve": "nochevieja,silvester,大晦日",
    "New Year's Day": "ano nuevo,neujahr,jour de l'an,capodanno,ano novo,nieuwjaarsdag,元日,元旦,"
    "신정",
    "summer": "verano,sommer,ete,haute saison,estate,estivo,verao,zomer,夏季,夏期,하절기,旺季",
    "winter": "invierno,winter,hiver,basse saison,inverno,invernale,冬季,冬期,동절기,淡季",
    "sunrise": "amanecer,sonnenaufgang,lever du soleil,alba,dall'alba,nascer do sol,zonsopgang,"
    "日の出,일출",
    "sunset": "atardecer,puesta de sol,sonnenuntergang,coucher du soleil,tramonto,por do sol,"
    "zonsondergang,日没,日の入り,일몰",
    "noon": "midi",
    "midnight": "minuit",
    "Dec 29-Jan 3": "年末年始",
    "weekends and holidays": "假日,例假日",
}
# By locale. These also tell the languages apart, where "Di" is a Tuesday or a Sunday.
OWN_WORDS = {
    "es": {
        "closed": "cerrado,cerrada,cerrados,cierra,cierre,cerrado temporalmente",
        "daily": "todos los dias,diario,a diario,diariamente",
        "to": "a,al,hasta,a las,hasta las,hasta el",
        "and": "y,e",
        "": "de,del,desde,el,los,las,en,abierto,abierta,horario,todo el ano,todos los,dias,mes de,"
        "al publico",
    },
    "de": {
        "closed": "geschlossen,ruhetag,ruhetage,vorubergehend geschlossen",
        "daily": "taglich,tagl,tgl,jeden tag",
        "to": "bis,bis zum",
        "from": "ab",
        "and": "und,u,sowie",
        "Saturday": "sonnabend",
        "Sunday": "sonn-",
        "h": "uhr",
        "": "von,vom,am,an,im,jeweils,geoffnet,offnungszeiten,ganzjahrig",
    },
    "fr": {
        "closed": "ferme,fermee,fermes,fermeture,ferme temporairement",
        "daily": "tous les jours,tlj,7j/7,7/7",
        "to": "a,au,jusqu'a,jusqu'au",
        "from": "a partir de",
        "and": "et",
        "": "de,du,d',le,les,en,ouvert,ouverte,horaires,toute l'annee,nocturne",
    },
    "it": {
        "closed": "chiuso,chiusa,chiusura,chiuso temporaneamente",
        "daily": "tutti i giorni,ogni giorno",
        "to": "a,al,alla,alle,fino alle,fino al",
        "and": "e,ed",
        "": "ad,da,dal,dalla,dalle,il,la,di,ore,aperto,aperta,orario,orari,tutto l'anno",
    },
    "pt": {
        "closed": "fechado,fechada,encerrado,encerrada,encerra,fecha",
        "daily": "todos os dias,diariamente",
        "to": "a,as,ao,ate,ate as",
        "and": "e",
        "Monday": "segunda,segundas,segundas-feiras",
        "Tuesday": "terca,tercas",
        "Wednesday": "quarta,quartas",
        "Thursday": "quinta,quintas",
        "Friday": "sexta,sextas",
        "": "de,das,da,no,nos,na,nas,aos,em,aberto,aberta,horario",
    },
    "nl": {
        "closed": "gesloten,dicht,tijdelijk gesloten",
        "daily": "dagelijks,elke dag,iedere dag,alle dagen",
        "to": "tot,t/m,tm,tot en met",
        "from": "vanaf",
        "and": "en",
        "h": "uur",
        "": "van,op,in,geopend,openingstijden",
    },
    "id": {
        "closed": "tutup,libur,tutup sementara",
        "daily": "setiap hari,tiap hari",
        "to": "sampai,hingga,s/d,s.d,sd",
        "and": "dan",
        "Friday": "jum'at",
        "Sunday": "ahad",
        "": "buka,bulan,hari,pukul,jam,setiap,dari,wib,wita,wit",
    },
    "ja": {
        "closed": "定休日,定休,休館日,休館,休園日,休園,休業日,休業,休み,閉館,臨時休業,休",
        "daily": "毎日",
        "to": "から,ー",
        "and": "と,及び,および",
        "": "毎週,曜,曜日,は,まで,営業時間,開館時間,開園時間,年中無休,無休",
    },
    "ko": {
        "closed": "휴무일,휴무,휴관일,휴관,정기휴무,정기 휴무,정기휴일,휴업",
        "daily": "매일",
        "to": "부터",
        "and": "및,+",
        "": "매주,까지,운영시간,영업시간,관람시간,이용시간,연중무휴,은",
    },
    "zh": {
        "closed": "休息,休息日,闭馆,閉館,闭馆日,闭园,休馆,休館,休館日,公休,公休日,关闭,關閉,"
        "不开放,不開放,歇业",
        "daily": "每天,每日,全年",
        "to": "至,到",
        "and": "和,及,与,與",
        "Sunday": "星期天,周天",
        "": "每,开放时间,開放時間,营业时间,營業時間,开放,開放,营业,營業",
    },
    "ru": {
        "closed": "закрыто,закрыт,выходной,выходной день,не работает",
        "daily": "ежедневно",
        "to": "до,по",
        "": "с,со",
    },
}
OWN_WORDS["zh_Hant"] = OWN_WORDS["zh"]
# Languages that are read only as maps write them, a line for each day, and their word for closed.
CLOSED_ON_MAPS = {
    **{"el": "κλειστά", "th": "ปิดทำการ,ปิด", "ca": "tancat", "cs": "zavřeno"},
    **{"da": "lukket", "fi": "suljettu", "hu": "zárva", "nb": "stengt"},
    **{"pl": "zamknięte,nieczynne", "sv": "stängt", "tr": "kapalı", "vi": "đóng cửa"},
}
