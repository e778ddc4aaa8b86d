"""Bytes to text: by the file's own mark, as UTF-8, or in the code page that its words suggest."""

import codecs
import re

from tripsmith.files.report import USE_ANOTHER, Position, Report, quote

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
LATIN_PAGES = ("cp1252", "cp1250", "cp1254", "cp1257")
OTHER_PAGES = ("cp1251", "cp1253", "cp1255", "cp1256", "cp874", "mac-roman", "cp850")
WIDE_PAGES = ("cp932", "gb18030", "cp949", "big5hkscs")
CODE_PAGES = (*LATIN_PAGES, *OTHER_PAGES, *WIDE_PAGES)
# Python's other codecs, such as punycode and unicode_escape, are no file's encoding.
CHARSET = re.compile(r"utf-(8|16|32)|cp\d|iso8859|mac-|koi8|gb|big5|euc|shift_jis|tis-620|ascii")
SAMPLE_BYTES = 200_000

STRAY_BYTE = re.compile("[\udc80-\udcff]")
ACCENT = "[À-ÖØ-öø-ÿŒœŠšŽžŸ]"
# What Western text does not have: runs of accents, a capital or a symbol inside a word.
NOT_WESTERN = re.compile(
    rf"{ACCENT}{{3}}|\b{ACCENT}{{2}}\b|[a-z][À-ÖØ-ÞŒŠŽŸ]|[\u201a\u0192\u2020\u2021\u02c6\u2030\u02dc¨¯\xb8¬¦]"
    rf"|[^\W\d][\u201e\x80-\x9f¡-©«-\xb3µ¶¹»-¿][^\W\d]"
)
WESTERN_ALPHABETS = {
    "French": "àâçéèêëîïôœùûü",
    "Spanish and Catalan": "áàçéèíïñóòúü",
    "Portuguese": "áàâãçéêíóôõú",
    "Italian": "àéèìòù",
    "German": "äéößü",
    "Scandinavian": "åäæéöø",
}
LATVIAN_VOWELS = set("âîû")  # As cp1252 shows them.


def is_charset(name: str) -> bool:
    try:
        return bool(CHARSET.match(codecs.lookup(name).name))
    except (LookupError, ValueError):
        return False


def decode(data: bytes, report: Report, encoding: str | None = None) -> str:
    """A byte-order mark outranks `encoding`, since one option serves several files."""
    if data.startswith(codecs.BOM_UTF8):
        data, encoding = data.removeprefix(codecs.BOM_UTF8), None
    if encoding := _unicode_form(data) or encoding:
        return _decode_as(data, encoding, report).lstrip("\ufeff")
    if len(re.findall(rb"[\x00-\x08\x0e-\x1a]", data[:1000])) > max(8, len(data[:1000]) // 20):
        raise report.refusal(f"is not text; {USE_ANOTHER}")
    try:
        return data.decode().lstrip("\ufeff")
    except UnicodeDecodeError:
        return _mend_utf8(data, report) or _decode_code_page(data, report)


def _unicode_form(data: bytes) -> str | None:
    for mark, encoding in MARKS.items():
        if data.startswith(mark):
            return encoding
    if re.match(rb"([^\0]\0){4}", data):
        return "utf-16-le"
    return "utf-16-be" if re.match(rb"(\0[^\0]){4}", data) else None


def _decode_as(data: bytes, encoding: str, report: Report) -> str:
    if not is_charset(encoding):
        raise report.refusal(f"{quote(encoding)} is not an encoding; try one like windows-1252")
    try:
        return data.decode(encoding)
    except UnicodeError as error:
        start = getattr(error, "start", 0)
        line = data[:start].count(b"\n") + 1
        raise report.refusal(f"line {line} is not {encoding} text; save it as UTF-8") from None


def _mend_utf8(data: bytes, report: Report) -> str | None:
    """UTF-8 into which a few Windows letters were pasted; None if it was never UTF-8."""
    text = data.decode(errors="surrogateescape")
    sound = len(text.encode(errors="ignore").decode()) - len(text.encode("ascii", "ignore"))
    strays = len(data) - len(text.encode(errors="ignore"))
    if strays > min(sound, 1000):
        return None
    for number, line in enumerate(text.split("\n"), 1):
        if STRAY_BYTE.search(line):
            report.note("a byte that is not UTF-8 was read as cp1252", Position("line", number))
    return STRAY_BYTE.sub(
        lambda stray: stray[0].encode(errors="surrogateescape").decode("cp1252", "replace"), text
    )


def _decode_code_page(data: bytes, report: Report) -> str:
    import chardet  # Slow to load, and most files are Unicode.

    # Digits and English headers would drown the few words that tell the code page.
    cells = [cell for cell in re.split(rb'[,;"<>\t\r\n]', data) if not cell.isascii()]
    sample = b" ".join(cells)[:SAMPLE_BYTES]
    ranked = chardet.detect_all(sample, ignore_threshold=True, include_encodings=CODE_PAGES)
    pages = [codecs.lookup(guess["encoding"]).name for guess in ranked if guess["encoding"]]
    if _looks_western(sample.decode("cp1252", "replace"), pages):
        pages.insert(0, "cp1252")
    for page in pages:
        try:
            text = data.decode(page)
        except UnicodeDecodeError:
            continue
        report.note(
            f"not UTF-8, so read as {page}, which gives {quote(cells[0].decode(page, 'replace'))}; "
            "if that is wrong, save it as UTF-8 or set the encoding option"
        )
        return text
    raise report.refusal("its encoding is unknown; save it as UTF-8 or set the encoding option")


def _looks_western(text: str, likeliest_pages: list[str]) -> bool:
    """A handful of letters gives statistics little to go on, and cp1252 is by far the commonest."""
    if NOT_WESTERN.search(text):
        return False
    accents = set(re.findall(ACCENT, text.lower()))
    is_one_language = any(accents <= set(alphabet) for alphabet in WESTERN_ALPHABETS.values())
    if is_one_language and accents - LATVIAN_VOWELS:
        return True
    return not (likeliest_pages and likeliest_pages[0] in LATIN_PAGES)
