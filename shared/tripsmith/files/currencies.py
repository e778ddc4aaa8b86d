"""Currency signs and names. They are only compared: Tripsmith converts nothing."""

# The ISO 4217 codes that a sign may stand for.
Currency = frozenset[str]

DOLLARS_AND_PESOS = "usd cad aud nzd sgd hkd twd mxn ars clp cop uyu brl"
SIGNS = {
    "$ dollar dollars": DOLLARS_AND_PESOS,
    "peso pesos": "mxn ars clp cop uyu php",
    "¥": "jpy cny",
    "kr": "dkk nok sek isk",
    "rs rupee rupees": "inr lkr npr pkr",
    "€ euro euros": "eur",
    "£ pound pounds": "gbp egp",
    "rp rupiah": "idr",
    "us$": "usd",
    "c$ ca$": "cad",
    "a$ au$": "aud",
    "nz$": "nzd",
    "s$": "sgd",
    "hk$": "hkd",
    "nt$": "twd",
    "mx$": "mxn",
    "r$": "brl",
    "円 yen": "jpy",
    "元 yuan rmb": "cny twd",
    "₩ 원 won": "krw",
    "₹": "inr",
    "₫ đ dong": "vnd",
    "฿ baht บาท": "thb",
    "₱": "php",
    "rm": "myr",
    "₺ tl": "try",
    "₽ руб": "rub",  # noqa: RUF001
    "₴ грн": "uah",
    "₪": "ils",
    "zł": "pln",
    "kč": "czk",
    "ft": "huf",
    "lei": "ron",
    "fr": "chf",
}
THREE_DECIMALS = frozenset(["bhd", "iqd", "jod", "kwd", "lyd", "omr", "tnd"])
OTHER_CODES = "aed amd bdt bgn bob crc gel kes khr kzt lak mad ngn pen qar rsd sar tzs uzs zar"

CODES = [*" ".join([*SIGNS.values(), OTHER_CODES]).split(), *THREE_DECIMALS]
CURRENCIES = {code: frozenset([code]) for code in CODES} | {
    sign: frozenset(codes.split()) for signs, codes in SIGNS.items() for sign in signs.split()
}


def currencies_of(country: str | None) -> Currency | None:
    from babel.numbers import get_territory_currencies  # Only a map's prices need it.

    return frozenset(code.lower() for code in get_territory_currencies(country or "")) or None
