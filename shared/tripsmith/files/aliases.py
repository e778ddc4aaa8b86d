"""The headers that each field goes by. Letter case, accents, spaces and punctuation do not matter.

Those before a "|" leave no doubt. Those after it, and `PATTERNS`, are trusted only as far as the
column's cells bear them out.
"""

from tripsmith.model.week import WEEKDAYS

# Best first. Fields that a request lacks, such as `status`, are folded into the hours.
HEADERS = {
    "id": "id placeid hotelid poiid osmid identifier code | identifiant identificador "
    "identificativo kennung codigo codice xid fsq_id fsq_place_id poi_code poiコード",
    "name": "name placename hotelname title place attraction attractionname sight poi poiname "
    "locationname sitename venue nom nombre nome naam nama namatempat nazwa nazev titel titre "
    "titulo sehenswurdigkeit название 名称 名前 nameplace spot location activity hotel | "
    "display_name_text names_primary names_common name_en nom_officiel official_name display_name "
    "business_name names address_line1 location_address denominacion denominazione denominacao "
    "designacao denomination bezeichnung benaming intitule libelle appellation titolo judul label "
    "destination destinasi landmark monument monumento museum museo musee museu einrichtung "
    "equipamiento lugar lieu luogo objek_wisata tempat_wisata 施設名 施設名称 スポット名 観光地名 "
    "名稱 景点名称 景點名稱 景区名称 景点 名字 명칭 이름 시설명 관광지명 장소명 상호명 제목 what "
    "where stop item event thing_to_do things_to_do to_do places sights attractions activities "
    "restaurant ort ziel место",
    "lat": "lat latitude latitud latitudine breite breitengrad lintang широта 纬度 緯度 y | "
    "breedtegraad breedte geografische_breite geo_breite garis_lintang 위도 北緯 北纬 latitute "
    "lattitude y_lat lat_y ylatitude geolat y_wgs84 wgs84_y coord_y y_coord coordenada_y "
    "coordinata_y y_coordinate y_koordinate point_y pos_y map_y py y좌표 좌표y y座標",
    "lon": "lon longitude lng long longitud longitudine lange langengrad bujur долгота 经度 経度 x "
    "| laengengrad laenge lengtegraad geografische_lange geo_laenge garis_bujur 경도 經度 東経 "
    "东经 longtitude longitute x_long x_lon long_x xlongitude geolon x_wgs84 wgs84_x coord_x "
    "x_coord coordenada_x coordinata_x x_coordinate x_koordinate point_x pos_x map_x px x좌표 "
    "좌표x x座標",
    "point": "wkt geometry geom thegeom coordinates coordinate coords latlon latlng latlong "
    "latitudelongitude lonlat lnglat longlat longitudelatitude gps gpscoordinates coordonnees "
    "coordenadas koordinaten koordinat | geometry_location geocodes_main geocodes position "
    "geo_point_2d geo_point geopunkt geolocation geolocalisation geolocalizacion geolocalizzazione "
    "geolocalizacao geokoordinaten coordonnees_gps coordonnees_geographiques coordonnees_geo "
    "coordenadas_geograficas coordinate_geografiche coordinaten titik_koordinat latitud_longitud "
    "point geo coord ubicacion localisation localizacao posizione standort locatie lokasi "
    "geo_shape shape wkt_lng_lat wkt_lat_lng geometrie geometria location_1 位置 위치 座標 坐标 "
    "緯度経度 经纬度 經緯度 좌표 위경도",
    "visit_minutes": "visit visitduration visittime visitlength duration timeneeded timespent "
    "timetospend timerequired estimatedtime stay dwelltime dauer duree duracion durata duracao "
    "durasi durationvisit lengthvisit lengthstay howlong minutes mins | time length czas "
    "czas_zwiedzania продолжительность время_посещения besuchsdauer aufenthaltsdauer verweildauer "
    "zeitbedarf duree_visite temps_visite duracion_visita tiempo_visita durata_visita tempo_visita "
    "duracao_visita duur bezoekduur durasi_kunjungan lama_kunjungan 所要時間 滞在時間 見学時間 "
    "소요시간 관람소요시간 游玩时间 建议游玩时间 游览时间 游玩时长 建議停留時間 停留時間",
    "opening_hours": "openinghours openhours openingtimes businesshours workinghours "
    "operatinghours hoursofoperation visitinghours offnungszeiten oeffnungszeiten horaires horario "
    "horarios orari regularopeninghours hours | timings schedule offnungszeit heures_ouverture "
    "periode_ouverture timetable horaire orario funcionamento openingstijden openingsuren "
    "jam_operasional jam_operasi jam_kunjungan waktu_operasional 営業時間 開館時間 開園時間 "
    "開場時間 利用時間 拝観時間 利用可能時間 开放时间 营业时间 開放時間 營業時間 운영시간 영업시간 "
    "이용시간 관람시간 개방시간 working_hours_old_format часы_работы режим_работы время_работы "
    "godziny_otwarcia hours_weekday_text",
    "opens": "opens open opensat opentime openingtime opening openfrom jambuka | apertura "
    "hora_apertura ora_apertura ouverture heure_ouverture abertura hora_abertura offnet "
    "geoffnet_von openingstijd buka 開始時間 開館時刻 開店時間 开门时间 운영시작시각 "
    "평일관람시작시각 평일운영시작시각 시작시간",
    "closes": "closes close closesat closetime closingtime closing openuntil jamtutup | cierre "
    "hora_cierre chiusura ora_chiusura fermeture heure_fermeture fecho fechamento encerramento "
    "hora_fecho schliesst geoffnet_bis sluitingstijd tutup 終了時間 閉館時間 閉館時刻 閉店時間 "
    "关门时间 운영종료시각 평일관람종료시각 평일운영종료시각 종료시간",
    "rating": "rating googlerating averagerating avgrating reviewrating stars score bewertung "
    "valoracion | total_score review_score vote_average ratings calificacion puntuacion "
    "valutazione punteggio voto avaliacao nota_media note_moyenne notation beoordeling waardering "
    "sterne etoiles estrellas penilaian 評価 評点 评分 評分 평점 별점 рейтинг оценка",
    "cost": "cost price ticketprice entryfee entrancefee entryprice admission admissionfee charge "
    "fee preis eintritt prix precio prezzo preco prijs cena harga tarif цена entrycost ticketcost "
    "adultprice | eintrittspreis eintrittspreise preise kosten tarifs plein_tarif tarifa tarifas "
    "precios coste costo tariffa prezzi biglietto precos ingresso valor_ingresso valor_entrada "
    "ticket_info ticket toegangsprijs entreeprijs prijzen harga_tiket tiket_masuk htm htm_weekday "
    "biaya 料金 料金基本 入場料 入館料 入園料 拝観料 大人料金 입장료 어른관람료 관람료 이용요금 "
    "요금 门票 门票价格 票价 价格 門票 票價 price_range",
    "priority": "priority importance rank ranking | prioritat priorite prioridad priorita "
    "prioridade prioriteit prioritas 優先度 优先级 우선순위",
    "must_visit": "mustvisit mustsee mustdo must",
    "section": "sectionheading",
    "day": "day | day_number day_no day_num day_id day_time trip_day tag jour dia giorno dag hari "
    "день",
    "at": "at bookedat bookingtime | start_time start starts arrival_time arrive planned_time "
    "from from_time uhrzeit zeit heure hora ora время 時間 时间 시간",
    "tags": "tags subcategory categories category types type kind folder layer | primary_type "
    "kinds subtypes category_name taxonomy kategorie kategorien typ art categorie categoria "
    "categorias tipo tipologia tipologie soort kategori jenis theme 分類 カテゴリ カテゴリー 種別 "
    "ジャンル 类别 类型 分类 類別 분류 구분 유형 카테고리 категория категории тип",
    "open_days": "| open_days days_open opening_days offnungstage jours_ouverture dias_apertura "
    "giorni_apertura dias_funcionamento openingsdagen hari_buka hari_operasional 利用可能曜日 "
    "営業日 開館日 운영요일 开放日",
    "closed_days": "| closed_on closed_days days_closed closing_days closing_day weekly_off "
    "day_off ruhetag ruhetage schliesstage jour_fermeture jours_fermeture dias_cierre dia_cierre "
    "giorno_chiusura giorni_chiusura dias_encerramento sluitingsdagen hari_tutup hari_libur 定休日 "
    "休館日 休業日 休園日 休日 휴무일 휴관일 휴관정보 쉬는날 闭馆日 休息日 公休日",
    "last_entry": "| last_entry last_admission last_entrance last_entry_time last_admission_time "
    "letzter_einlass derniere_entree ultima_entrada ultimo_ingresso laatste_toegang 最終入場 "
    "最終入館 입장마감 停止入场",
    "status": "| business_status operating_status operational_status status closed_bucket estado "
    "statut etat stato situacao 営業状況 状態 状态 营业状态 영업상태 영업상태명",
    "closed": "| permanently_closed closed_permanently is_closed closed date_closed closed_date "
    "dauerhaft_geschlossen geschlossen cerrado ferme chiuso gesloten 閉業 폐업여부",
    "suspended": "| temporarily_closed closed_temporarily",
    "popularity": "| popularity rating_signals user_rating_count user_ratings_total reviews votes "
    "visitors sitelinks pageviews bewertungen anzahl_bewertungen rezensionen besucher besucherzahl "
    "avis nombre_avis frequentation visiteurs resenas numero_resenas opiniones visitantes "
    "recensioni numero_recensioni visitatori avaliacoes numero_avaliacoes recensies "
    "aantal_recensies bezoekers ulasan jumlah_ulasan pengunjung jumlah_pengunjung 口コミ数 "
    "レビュー数 来場者数 리뷰수 방문자수 评论数 点评数 評論數 热度 отзывы",
    "url": "| url website site websites sitweb website_uri web homepage webseite internet site_web "
    "site_internet sitio_web pagina_web sito_web sito situs_web ホームページ ウェブサイト 홈페이지 "
    "운영홈페이지 网址 官网 網址 链接 urls link hyperlink wikipedia google_maps_url "
    "google_maps_link google_maps maps map maps_url maps_link map_link",
    "note": "| note notes comment comments remark remarks tip tips memo notiz notizen bemerkung "
    "remarque commentaire nota notas observaciones observacoes opmerking catatan メモ 메모 "
    "description desc summary shortdescription beschreibung descriptif descripcion descrizione "
    "descricao beschrijving omschrijving deskripsi keterangan 説明 概要 備考 설명 소개 비고 简介 "
    "描述 介绍 簡介 备注 備註 описание заметки details why editorial_summary_text "
    "editorial_summary_overview editorial_summary cmt wikipedia_extracts_text info_descr",
    "date": "| date visit_date planned_date start_date day_date date_time datum fecha data tanggal "
    "дата 日付 日期 날짜",
    "slot": "| time_slot slot time_of_day",
    "until": "| to to_time end_time end ends until finish leave departure_time",
    "booking": "| booked reserved booking reservation confirmation booking_ref ticket_time",
    "metadata": "| metadata",
    "meal": "| meal",
    "when": "| when",
    "entry_times": "| entry_times entry_slots time_slots tour_times show_times",
    "last_entry_minutes": "| last_entry_minutes last_entry_min last_admission_minutes",
    "on_days": "| on_days trip_days",
    "after": "| after visit_after",
    "order": "| order stop_no stop_number sequence seq reihenfolge ordre orden ordine",
    "to_lat": "| end_lat end_latitude to_lat finish_lat",
    "to_lon": "| end_lon end_lng end_long end_longitude to_lon to_lng finish_lon",
    "to_name": "| end_name to_name",
    **{weekday: f"{weekday} {weekday[:3]}" for weekday in WEEKDAYS},
}
# By header or else by field, what a column gives when its cells do not fit the field above.
SECOND_MEANINGS = {
    **dict.fromkeys(("closed", "closes"), "closed_days"),
    **dict.fromkeys(("opening_hours", "when"), "at"),
    **{
        "hours": "visit_minutes at",
        "time": "at opening_hours",
        "location": "point",
        "site": "name",
    },
    **{"point": "name", "note": "rating", "tag": "tags"},  # In French, and but for German.
}
# What notes call a field, where its own name would not do.
IN_WORDS = {
    **{"lat": "latitude", "lon": "longitude", "visit_minutes": "length of a visit", "url": "link"},
    **{"at": "time of the visit", "until": "end of the visit", "date": "date of the visit"},
    **{"opens": "opening time", "closes": "closing time", "when": "time of day", "cost": "price"},
    **{"to_lat": "end's latitude", "to_lon": "end's longitude", "to_name": "end's name"},
    **{"closed": "status", "suspended": "status", "slot": "time of day", "on_days": "days allowed"},
    "order": "order within a day",
}
# Beside a column that is called a name, these hold the building or the town.
WEAK_NAME_HEADERS = {"lieu", "lugar", "luogo", "label", "destination", "destinasi", "ort"}
# These say what is done, and another column may say where.
ACTIVITY_HEADERS = {"activity", "activities", "what", "event", "item", "title"}
# Words that join others, as in "Durée de la visite".
JOINING_WORDS = {"d", "da", "das", "de", "del", "della", "der", "des", "di", "do", "du", "l", "la"}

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
        r"\b(lat|latitud|latitude|latitudine|breitengrad|lintang)\b|緯度|纬度|위도"
        r"|^(loc|coord|pos|geo|gps)\w* y$",
        rf"\b(lon|lng|long\w*)\b|経度|经度|경도|{_NOT_THE_SPOT}",
    ),
    "lon": (
        r"\b(lon|lng|longitud|longitude|longitudine|lae?ngengrad|bujur)\b|\blong$|^long (wgs|d)"
        r"|経度|经度|經度|경도|^(loc|coord|pos|geo|gps)\w* x$",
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
        r"\b(prices?|costs?|fees?|admission|charge|preis|prix|tarif|precio|prezzo|preco|prijs|harga)\b",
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
        rf"\b({_ELSEWHERE}|id|code|layer|folder|source|style|icon|image|photo|first|last|day|timezone)\b"
        "|都道府県|市区町村|団体|法人|管理|城市|省|시도|시군구|기관|도로",
    ),
    "note": (
        r"^(description|descripcion|descrizione|notes?)\b|소개$"
        r"|\b(description|descricao|descripcion|descrizione|beschreibung|notes)( [a-z]{2})?$",
        "^$",
    ),
}
