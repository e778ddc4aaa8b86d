"""The headers that each field goes by. Letter case, accents and punctuation do not matter.

`HEADERS` leave no doubt. `LIKELY_HEADERS` and `PATTERNS` are trusted only as far as the column's
cells bear them out.
"""

from tripsmith.model.week import WEEKDAYS

# Without spaces. Where a file has two, the earlier one wins.
HEADERS = {
    "id": "id placeid hotelid poiid osmid identifier code",
    "name": "name placename hotelname title place attraction attractionname sight poi poiname "
    "locationname sitename venue nom nombre nome naam nama namatempat nazwa nazev titel titre "
    "titulo sehenswurdigkeit название 名称 名前 nameplace site spot activity hotel",
    "lat": "lat latitude latitud latitudine breite breitengrad lintang широта 纬度 緯度 y",
    "lon": "lon longitude lng long longitud longitudine lange langengrad bujur долгота 经度 経度 x",
    "point": "wkt geometry geom thegeom coordinates coordinate coords latlon latlng latlong "
    "latitudelongitude lonlat lnglat longlat longitudelatitude gps gpscoordinates coordonnees "
    "coordenadas koordinaten koordinat position location",
    "link": "url googlemapsurl googlemapslink googlemaps mapsurl mapslink maplink link hyperlink",
    "visit_minutes": "visit visitduration visittime visitlength duration timeneeded timespent "
    "timetospend timerequired estimatedtime stay dwelltime dauer duree duracion durata duracao "
    "durasi durationvisit lengthvisit lengthstay howlong minutes mins time length",
    "opening_hours": "openinghours openhours openingtimes businesshours workinghours "
    "operatinghours hoursofoperation visitinghours offnungszeiten oeffnungszeiten horaires horario "
    "horarios orari hours",
    "opens": "opens open opensat opentime openingtime opening openfrom jambuka",
    "closes": "closes close closesat closetime closingtime closing openuntil jamtutup",
    "rating": "rating googlerating averagerating avgrating reviewrating stars score bewertung "
    "valoracion",
    "cost": "cost price ticketprice entryfee entrancefee entryprice admission admissionfee charge "
    "fee preis eintritt prix precio prezzo preco prijs cena harga tarif цена entrycost ticketcost "
    "adultprice",
    "priority": "priority importance rank ranking",
    "must_visit": "mustvisit mustsee mustdo must",
    "section": "sectionheading",
    "day": "day",
    "at": "at bookedat bookingtime",
    "tags": "tags category categories type kind folder layer",
    **{weekday: f"{weekday} {weekday[:3]}" for weekday in WEEKDAYS},
}

# Best first. Fields that a request lacks, such as `status`, are folded into the hours.
LIKELY_HEADERS = {
    "id": "identifiant, identificador, identificativo, kennung, codigo, codice, xid, fsq id, "
    "fsq place id, poi code, poiコード",
    "name": "nom officiel, official name, display name, business name, denominacion, "
    "denominazione, denominacao, designacao, denomination, bezeichnung, benaming, intitule, "
    "libelle, appellation, titolo, judul, label, destination, destinasi, landmark, monument, "
    "monumento, museum, museo, musee, museu, einrichtung, equipamiento, lugar, lieu, luogo, "
    "objek wisata, tempat wisata, 施設名, 施設名称, スポット名, 観光地名, 名稱, 景点名称, "
    "景點名稱, 景区名称, 景点, 名字, 명칭, 이름, 시설명, 관광지명, 장소명, 상호명, 제목, what, "
    "where, stop, item, event, thing to do, things to do, to do, places, sights, attractions, "
    "activities, restaurant, ort, ziel, место",
    "lat": "breedtegraad, breedte, geografische breite, geo breite, garis lintang, 위도, 北緯, "
    "北纬, latitute, lattitude, y lat, lat y, ylatitude, geolat, y wgs84, wgs84 y, coord y, "
    "y coord, coordenada y, coordinata y, y coordinate, y koordinate, point y, pos y, map y, py, "
    "y좌표, 좌표y, y座標",
    "lon": "laengengrad, laenge, lengtegraad, geografische lange, geo laenge, garis bujur, 경도, "
    "經度, 東経, 东经, longtitude, longitute, x long, x lon, long x, xlongitude, geolon, x wgs84, "
    "wgs84 x, coord x, x coord, coordenada x, coordinata x, x coordinate, x koordinate, point x, "
    "pos x, map x, px, x좌표, 좌표x, x座標",
    "point": "geo point 2d, geo point, geopunkt, geolocation, geolocalisation, geolocalizacion, "
    "geolocalizzazione, geolocalizacao, geokoordinaten, coordonnees gps, "
    "coordonnees geographiques, coordonnees geo, coordenadas geograficas, coordinate geografiche, "
    "coordinaten, titik koordinat, latitud longitud, point, geo, coord, ubicacion, localisation, "
    "localizacao, posizione, standort, locatie, lokasi, geo shape, shape, wkt lng lat, "
    "wkt lat lng, geometrie, geometria, location 1, 位置, 위치, 座標, 坐标, 緯度経度, 经纬度, "
    "經緯度, 좌표, 위경도",
    "visit_minutes": "besuchsdauer, aufenthaltsdauer, verweildauer, zeitbedarf, duree visite, "
    "temps visite, duracion visita, tiempo visita, durata visita, tempo visita, duracao visita, "
    "duur, bezoekduur, durasi kunjungan, lama kunjungan, 所要時間, 滞在時間, 見学時間, 소요시간, "
    "관람소요시간, 游玩时间, 建议游玩时间, 游览时间, 游玩时长, 建議停留時間, 停留時間",
    "opening_hours": "regular opening hours, timings, schedule, offnungszeit, heures ouverture, "
    "periode ouverture, timetable, horaire, orario, funcionamento, openingstijden, openingsuren, "
    "jam operasional, jam operasi, jam kunjungan, waktu operasional, 営業時間, 開館時間, "
    "開園時間, 開場時間, 利用時間, 拝観時間, 利用可能時間, 开放时间, 营业时间, 開放時間, "
    "營業時間, 운영시간, 영업시간, 이용시간, 관람시간, 개방시간, working hours old format, "
    "часы работы, режим работы, время работы",
    "opens": "apertura, hora apertura, ora apertura, ouverture, heure ouverture, abertura, "
    "hora abertura, offnet, geoffnet von, openingstijd, buka, 開始時間, 開館時刻, 開店時間, "
    "开门时间, 운영시작시각, 평일관람시작시각, 평일운영시작시각, 시작시간",
    "closes": "cierre, hora cierre, chiusura, ora chiusura, fermeture, heure fermeture, fecho, "
    "fechamento, encerramento, hora fecho, schliesst, geoffnet bis, sluitingstijd, tutup, "
    "終了時間, 閉館時間, 閉館時刻, 閉店時間, 关门时间, 운영종료시각, 평일관람종료시각, "
    "평일운영종료시각, 종료시간",
    "open_days": "open days, days open, opening days, offnungstage, jours ouverture, "
    "dias apertura, giorni apertura, dias funcionamento, openingsdagen, hari buka, "
    "hari operasional, 利用可能曜日, 営業日, 開館日, 운영요일, 开放日",
    "closed_days": "closed on, closed days, days closed, closing days, closing day, weekly off, "
    "day off, ruhetag, ruhetage, schliesstage, jour fermeture, jours fermeture, dias cierre, "
    "dia cierre, giorno chiusura, giorni chiusura, dias encerramento, sluitingsdagen, hari tutup, "
    "hari libur, 定休日, 休館日, 休業日, 休園日, 休日, 휴무일, 휴관일, 휴관정보, 쉬는날, 闭馆日, "
    "休息日, 公休日",
    "last_entry": "last entry, last admission, last entrance, last entry time, "
    "last admission time, letzter einlass, derniere entree, ultima entrada, ultimo ingresso, "
    "laatste toegang, 最終入場, 最終入館, 입장마감, 停止入场",
    "status": "business status, operating status, operational status, status, closed bucket, "
    "estado, statut, etat, stato, situacao, 営業状況, 状態, 状态, 营业状态, 영업상태, 영업상태명",
    "closed": "permanently closed, closed permanently, is closed, closed, date closed, "
    "closed date, dauerhaft geschlossen, geschlossen, cerrado, ferme, chiuso, gesloten, 閉業, "
    "폐업여부",
    "suspended": "temporarily closed, closed temporarily",
    "rating": "total score, review score, vote average, ratings, calificacion, puntuacion, "
    "valutazione, punteggio, voto, avaliacao, nota media, note moyenne, notation, beoordeling, "
    "waardering, sterne, etoiles, estrellas, penilaian, 評価, 評点, 评分, 評分, 평점, 별점, "
    "рейтинг, оценка",
    "popularity": "popularity, user rating count, user ratings total, reviews, votes, visitors, "
    "sitelinks, pageviews, bewertungen, anzahl bewertungen, rezensionen, besucher, besucherzahl, "
    "avis, nombre avis, frequentation, visiteurs, resenas, numero resenas, opiniones, visitantes, "
    "recensioni, numero recensioni, visitatori, avaliacoes, numero avaliacoes, recensies, "
    "aantal recensies, bezoekers, ulasan, jumlah ulasan, pengunjung, jumlah pengunjung, 口コミ数, "
    "レビュー数, 来場者数, 리뷰수, 방문자수, 评论数, 点评数, 評論數, 热度, отзывы",
    "cost": "eintrittspreis, eintrittspreise, preise, kosten, tarifs, plein tarif, tarifa, "
    "tarifas, precios, coste, costo, tariffa, prezzi, biglietto, precos, ingresso, "
    "valor ingresso, valor entrada, ticket info, ticket, toegangsprijs, entreeprijs, prijzen, "
    "harga tiket, tiket masuk, htm, htm weekday, biaya, 料金, 料金基本, 入場料, 入館料, 入園料, "
    "拝観料, 大人料金, 입장료, 어른관람료, 관람료, 이용요금, 요금, 门票, 门票价格, 票价, 价格, "
    "門票, 票價",
    "priority": "prioritat, priorite, prioridad, priorita, prioridade, prioriteit, prioritas, "
    "優先度, 优先级, 우선순위",
    "tags": "types, primary type, kinds, subtypes, category name, kategorie, kategorien, typ, "
    "art, categorie, categoria, categorias, tipo, tipologia, tipologie, soort, kategori, jenis, "
    "theme, 分類, カテゴリ, カテゴリー, 種別, ジャンル, 类别, 类型, 分类, 類別, 분류, 구분, 유형, "
    "카테고리, категория, категории, тип",
    "url": "website, urls, sitweb, website uri, web site, web, homepage, webseite, internet, "
    "site web, site internet, sitio web, pagina web, sito web, sito, situs web, ホームページ, "
    "ウェブサイト, 홈페이지, 운영홈페이지, 网址, 官网, 網址, 链接",
    "note": "note, notes, comment, comments, remark, remarks, tip, tips, memo, notiz, notizen, "
    "bemerkung, remarque, commentaire, nota, notas, observaciones, observacoes, opmerking, "
    "catatan, メモ, 메모, description, desc, summary, shortdescription, beschreibung, descriptif, "
    "descripcion, descrizione, descricao, beschrijving, omschrijving, deskripsi, keterangan, "
    "説明, 概要, 備考, 설명, 소개, 비고, 简介, 描述, 介绍, 簡介, 备注, 備註, описание, заметки, "
    "details, why",
    "day": "day number, day no, trip day, tag, jour, dia, giorno, dag, hari, день",
    "date": "date, visit date, planned date, day date, date time, datum, fecha, data, tanggal, "
    "дата, 日付, 日期, 날짜",
    "at": "start time, start, starts, arrival time, arrive, planned time, time slot, slot, "
    "uhrzeit, zeit, heure, hora, ora, время, 時間, 时间, 시간",
    "until": "end time, end, ends, until, finish, leave, departure time",
    "booking": "booked, reserved, booking, reservation, confirmation, booking ref, ticket time",
    "metadata": "metadata",
    "meal": "meal",
    "when": "when, time of day",
    "entry_times": "entry times, entry slots, time slots, tour times, show times",
    "last_entry_minutes": "last entry minutes, last entry min, last admission minutes",
    "on_days": "on days, trip days",
    "after": "after, visit after",
    "to_lat": "end lat, end latitude, to lat, finish lat",
    "to_lon": "end lon, end lng, end long, end longitude, to lon, to lng, finish lon",
    "to_name": "end name, to name",
}
# What a header gives when its cells do not fit the field above.
SECOND_MEANINGS = {
    "closed": "closed_days",
    "closes": "closed_days",
    "note": "rating",  # In French.
    "point": "name",
    "opening_hours": "at",
    "when": "at",
    "day": "tags",  # Tag is a day in German.
}
# Beside a column that is called a name, these hold the building or the town.
WEAK_NAME_HEADERS = frozenset(
    ["lieu", "lugar", "luogo", "label", "destination", "destinasi", "ort"]
)
# These say what is done, and another column may say where.
ACTIVITY_HEADERS = frozenset(["activity", "activities", "what", "event", "item", "title"])
# Words that join others, as in "Durée de la visite".
JOINING_WORDS = frozenset(
    ["d", "da", "das", "de", "del", "della", "der", "des", "di", "do", "du", "l", "la", "van"]
)

_NAME = "name|nombre|nom|nome|naam|nama|denominacion|denominazione|denominacao|bezeichnung|title"
_ELSEWHERE = (
    "city|town|country|region|state|province|district|county|street|road|commune|departement|ville|"
    "via|voie|rue|calle|barrio|distrito|municipio|provincia|comune|regione|stadt|bezirk|strasse|"
    "gemeente|kota|kabupaten|kecamatan|provinsi|desa|owner|user|author|contact|operator|file|"
    "nearest|nearby"
)
_NOT_THE_SPOT = rf"\b(min|max|start|end|viewport|bbox|bounds|northeast|southwest|{_ELSEWHERE})\b"
_COUNT = "count|cnt|number|num|no|nb|n|total|annual"
_WEEKDAY = "|".join(f"{day}|{day[:3]}" for day in WEEKDAYS) + "|weekdays?|weekends?|holidays?"

# For longer headers, as words with spaces between: what one has, and what it must not have.
PATTERNS = {
    "lat": (
        r"\b(lat|latitud|latitude|latitudine|breitengrad|lintang)\b|緯度|纬度|위도",
        rf"\b(lon|lng|long\w*)\b|経度|经度|경도|{_NOT_THE_SPOT}",
    ),
    "lon": (
        r"\b(lon|lng|longitud|longitude|longitudine|lae?ngengrad|bujur)\b|\blong$|^long (wgs|d)"
        "|経度|经度|經度|경도",
        rf"\blat\w*|緯度|纬度|위도|{_NOT_THE_SPOT}",
    ),
    "point": (
        r"\b(coordinates?|coordonnees|coordenadas|koordinaten|koordinat|gps|wkt|geo point)\b"
        r"|\blat\w* l(on|ng)",
        rf"\b[xy]\b|{_NOT_THE_SPOT}",
    ),
    "url": (
        r"\b(url|uri|website|web|homepage|link)\b|홈페이지|ホームページ",
        r"\b(image|img|photos?|picture|logo|icon|thumbnail|video|reviews?|owner|street|api)\b|画像",
    ),
    "popularity": (
        rf"^(?=.*\b({_COUNT})\b).*\b(reviews?|ratings?|votes?|visitors|visits|checkins)\b",
        r"\b(per|score|avg|average|stars?|[1-5])\b",
    ),
    "rating": (
        r"\b(ratings?|stars)\b|\b(review|google|user|overall|average|avg) score\b",
        rf"\b({_COUNT}|votes|safety|hygiene|price|difficulty|access\w*|age|crowd|hotel|source)\b",
    ),
    "visit_minutes": (
        r"\b(duration|dauer|duree|duracion|durata|duracao|durasi)\b"
        r"|^(?=.*\b(visit|stay|spend|spent|dwell|explore|needed|required)\b)"
        r".*\b(time|length|hours?|hrs?|minutes|mins?)\b",
        r"\b(best|ideal time|travel|driv\w+|walk\w*|transit|transfer|wait\w*|queue|open\w*|clos\w+|"
        r"start|end|peak|last|first|date|days?|nights?|from|video|audio|trajet|trip)\b",
    ),
    "priority": (r"^(priority|rank)\b", "^$"),
    "opening_hours": (
        r"\b(open(ing)?|operati\w+|business|visit(ing|or)|working) (hours|times|timings)\b"
        r"|\b(horarios?|horaires?|orari|orario|oe?ffnungszeiten|openingstijden)\b"
        "|営業時間|開館時間|开放时间|開放時間|운영시간|이용시간",
        rf"\b({_WEEKDAY}|summer|winter|verano|invierno|current|secondary|kitchen|office|notes?)\b"
        "|平日|土曜|日曜|祝日|평일|주말|휴일",
    ),
    "cost": (
        r"\b(prices?|costs?|fees?|admission|preis|prix|tarif|precio|prezzo|preco|prijs|harga)\b",
        r"\b(level|tier|range|rank|class|category|type|score|index|id|currency|is|has|free|total|"
        r"min|child\w*|kids?|students?|youth|seniors?|reduced|reduit|reducido|concession|kinder|"
        r"enfants?|anak|parking|parkir|night|room|hotel|guide|travel|transport|taxi|food|meal|two|"
        r"construction|project|annual|last)\b",
    ),
    "tags": (
        r"\b(category|categories|type|tags|categoria|categorie|kategorie|kategori|tipo|tipologia|"
        r"jenis)\b",
        r"\b(id|ids|code|geometry|geom|osm|element|road|via|voie|price|ticket|fee|file|data|source|"
        r"access|owner\w*|nearest|nearby)\b",
    ),
    "name": (
        rf"\b({_NAME})\b|^(item|place|poi|site|museum|attraction) label$|(名称|名稱|名|명|명칭)$",
        rf"\b({_ELSEWHERE}|id|code|layer|folder|source|style|icon|image|photo|first|last)\b"
        "|都道府県|市区町村|団体|法人|管理|城市|省|시도|시군구|기관|도로",
    ),
    "note": (
        r"^(description|descripcion|descrizione|notes?)\b|소개$"
        r"|\b(description|descricao|descripcion|descrizione|beschreibung|notes)( [a-z]{2})?$",
        "^$",
    ),
}
