"""Bytes to text: opening a file within a size limit, and telling its encoding."""

import codecs
import re
from pathlib import Path
from typing import NamedTuple

from rate_cli.errors import InputError, did_you_mean
from rate_cli.reading.options import ReadOptions
from rate_cli.run_files import note_read, protect

PACKAGE_DATA = Path(__file__).parents[2] / "data"
FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "＝", "＋", "－", "＠")  # What a spreadsheet would run.
OWN_REPORT_SHEET = "Report (ratecli)"  # In a workbook that the tool writes, it repeats the sheet Result for people.
UNDECODED = "\ufffd\u200b"  # Stands for bytes that are no character. A file's own U+FFFD is only text.
_USER_DEFINED = re.compile(rb"[\x81-\xa0\xc6-\xc8\xfa-\xfe][\x40-\x7e\xa1-\xfe]")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Characters that insurance and market files are full of. A wrong code page almost never yields them.
_EVERYDAY = frozenset(
    "年月日期率利保單单險险壽寿終终身商品男女性別别齡龄金額额費费號号碼码生效發发度件數数繼继續续預预脫脱退"
    "收益國国民指總总美元幣币台臺型定還还本養养老醫医療疗死亡給给付狀状態态解約约有失繳缴增息債债公"
)
_WESTERN_MARKS = frozenset("–—‘’“”„€£°‰§·…²³®©\xa0")
_SAMPLE_CHARACTERS = 4000
_CLEAR_LEAD = 0.1
_UNPACK, _EXPORT = "Unpack it, and name the file inside.", "Export the table as CSV."
_FOREIGN = (
    (rb"7z\xbc\xaf\x27\x1c", "a 7z archive", _UNPACK),
    (rb"Rar!\x1a\x07", "a rar archive", _UNPACK),
    (rb"\x28\xb5\x2f\xfd", "a Zstandard archive", _UNPACK),
    (rb"(?s:.{257})ustar(\0|  \0)", "a tar archive", _UNPACK),
    (rb"%PDF-", "a PDF document", "Get the table as CSV or a workbook, or copy it into Excel."),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a", "a picture", "Get the table as CSV or a workbook."),
    (rb"MIME-Version:", "a web archive (MHTML)", "Open it in Excel, and save it as .xlsx."),
    (rb"PARE[^\n]{0,64}?\0\0", "an encrypted Parquet file", "Export it without encryption."),
    (rb"ARROW1\0", "an Arrow (Feather) file", _EXPORT),
    (rb"SQLite format 3\0", "an SQLite database", _EXPORT),
    (rb"\0\x01\0\0Standard (Jet|ACE)", "an Access database", _EXPORT),
    (rb"\0{12}\xc2\xea\x81\x60|HEADER RECORD\*{7}LIB", "a SAS data set", _EXPORT),
)


def read_bytes(path: Path, limit: int, *, head_only: bool = False) -> bytes:
    """A file's content, refused past `limit` bytes; with `head_only`, just that many."""
    protect(path)
    try:
        with path.open("rb") as handle:
            too_big = not head_only and path.stat().st_size > limit
            content = b"" if too_big else handle.read(limit + 1)
    except FileNotFoundError:
        raise InputError(str(path), "no such file", _missing_file_fix(path)) from None
    except OSError as error:
        if path.is_dir():
            raise InputError(str(path), "this is a folder, and a file is needed", "Name the file itself.") from None
        cause = f"it cannot be read ({error.strerror})"
        raise InputError(str(path), cause, "Name a file that no other program has locked.") from None
    if not head_only and (too_big or len(content) > limit):
        raise InputError(
            str(path), f"the file is over the limit of {limit // 2**10:,} KB", "Split it, or remove what is not needed."
        )
    note_read(path, None if head_only else content)
    return content[:limit]


def _missing_file_fix(path: Path) -> str:
    siblings = [other.name for other in path.parent.iterdir()] if path.parent.is_dir() else []
    return did_you_mean(path.name, siblings) or "Check the name and the folder."


def refuse_foreign_format(head: bytes, place: str) -> None:
    for mark, kind, fix in _FOREIGN:
        if re.match(mark, head):
            raise InputError(place, f"this is {kind}, which is not read", fix)


def encoding_fix(options: ReadOptions) -> str:
    return f"Save it as UTF-8, or give {options.how_to_set('encoding', 'cp950')} (or gb18030, cp1252)."


def _mark_undecoded(error: UnicodeError) -> tuple[str, int]:
    """A byte that is no character never takes the delimiter after it along. Big5's 造字 are two bytes long."""
    assert isinstance(error, UnicodeDecodeError)
    if error.encoding.startswith("utf"):
        return UNDECODED, error.end
    is_pair = error.encoding == "cp950" and _USER_DEFINED.match(error.object, error.start)
    return UNDECODED, error.start + (2 if is_pair else 1)


_MARKING = "ratecli.mark"
codecs.register_error(_MARKING, _mark_undecoded)


class Encoding(NamedTuple):
    """A table's encoding. Bytes that do not fit it become `UNDECODED`, and give this error where they are used."""

    name: str
    cause: str
    fix: str

    @classmethod
    def of(cls, content: bytes, place: str, options: ReadOptions, declared: str | None = None) -> "Encoding":
        fix = encoding_fix(options)
        try:
            name = detect_encoding(content, place, options.encoding or declared, fix)
        except InputError as error:
            # The columns that are used may be plain ASCII. But a bar may be half of a Chinese character.
            if options.encoding or re.search(rb"[\x80-\xff]\|", content):
                raise
            return cls("ascii", error.cause, fix)
        if name == "cp950":
            fix = f"Replace any user-defined character (造字). Or: {fix}"
        return cls(name, f"the text is not valid {name}", fix)

    def decoder(self) -> codecs.IncrementalDecoder:
        return codecs.getincrementaldecoder(self.name)(_MARKING)

    def decode(self, content: bytes, place: str, decoder: codecs.IncrementalDecoder | None = None) -> str:
        """With `decoder`, more is to follow."""
        try:
            return decoder.decode(content) if decoder else content.decode(self.name, _MARKING)
        except UnicodeError:
            raise InputError(place, self.cause, self.fix) from None

    def whole_text(self, content: bytes, place: str) -> str:
        if len(content) > 2**20 and self.decode(content[: 2**16], place).count(UNDECODED) > 2**14:
            raise InputError(place, self.cause, self.fix)  # Marking so many would take long, and help nobody.
        return _as_text(self.decode(content, place), place)


def decode(content: bytes, place: str, encoding: str | None = None, fix: str = "Save it as UTF-8.") -> str:
    """A whole file as text, all of which is used."""
    chosen = detect_encoding(content, place, encoding, fix)
    try:
        return _as_text(content.decode(chosen), place)
    except UnicodeError as error:
        line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(f"{place}, line {line}", f"the text is not valid {chosen}", fix) from None


def _as_text(text: str, place: str) -> str:
    if "\0" in text.rstrip("\0"):
        raise InputError(place, "this is not a text file", "Check that it is the right file.")
    return text.lstrip("\ufeff").rstrip("\0\x1a")


def detect_encoding(content: bytes, place: str, stated: str | None, fix: str) -> str:
    """The encoding of a file, or of its first part. A byte-order mark outranks what is stated."""
    for mark, name in _MARKS:
        if content.startswith(mark):
            return name
    if stated:
        try:
            "a".encode(stated)
        except LookupError:
            raise InputError("--encoding", f"'{stated}' is unknown", "Try utf-8, cp950 or gb18030.") from None
        stated = codecs.lookup(stated).name
        stated = {"big5": "cp950", "utf-32": "utf-32-le"}.get(stated, stated)
        if stated != "utf-16":
            return stated
    head = content[:400]
    if stated or head.count(0) > len(head) / 8:
        return "utf-16-le" if head[1::2].count(0) >= head[::2].count(0) else "utf-16-be"
    if content.isascii() or _attempt(content, "utf-8") is not None:
        return "utf-8"
    damaged = re.sub(r"[\x00-\x7f]+", "", content[: 2**20].decode("utf-8", "replace"))
    if damaged.count("\ufffd") * 3 < len(damaged):
        return "utf-8"  # With a stray byte, which decoding will report by its line.
    return _likeliest_code_page(content, place, fix)


def _likeliest_code_page(content: bytes, place: str, fix: str) -> str:
    scores = {
        name: judge(text)
        for name, judge in (("cp950", _chinese_score), ("gb18030", _chinese_score), ("cp1252", _western_score))
        if (text := _attempt(content, name)) is not None
    }
    for name in sorted({"cp950", "gb18030"} - scores.keys()):
        # A few 造字, or names cut in the middle of a character, do not rule a code page out.
        lines = b"\n".join(line for line in content[: 2**20].splitlines() if not line.isascii())
        text = lines.decode(name, _MARKING).replace(UNDECODED, UNDECODED[0])
        if (score := _chinese_score(text) - 2 * _CLEAR_LEAD) >= 0.7 and UNDECODED[0] in text:
            scores[name] = score
    ranked = sorted(scores, key=lambda name: -scores[name])
    if not ranked or scores[ranked[0]] < 0.5:
        raise InputError(place, "the text is in no encoding that could be recognised", fix)
    if len(ranked) > 1 and scores[ranked[0]] - scores[ranked[1]] < _CLEAR_LEAD:
        raise InputError(place, f"the encoding could be {ranked[0]} or {ranked[1]}", fix)
    return ranked[0]


def _attempt(content: bytes, encoding: str) -> str | None:
    # A file's first part may stop inside a character; a whole file's last byte may be a Western letter.
    try:
        return codecs.getincrementaldecoder(encoding)().decode(content, final=len(content) < 2**16)
    except UnicodeError:
        return None


def _chinese_score(text: str) -> float:
    foreign = re.sub(r"[\x00-\x7f]+", "", text)[:_SAMPLE_CHARACTERS]
    common = {char for char in set(foreign) if _is_common_chinese(char)}
    # A lone character wedged into a Latin word is a misread accent.
    wedged = len(re.findall(r"[a-z][^\x00-\x7f][a-z]", text[:200_000]))
    share = (sum(char in common for char in foreign) - wedged) / max(len(foreign), 1)
    return share + 0.15 * min(len(common & _EVERYDAY), 4)


def _is_common_chinese(char: str) -> bool:
    if not "\u4e00" <= char <= "\u9fff":
        return "\u3000" <= char <= "\u301f" or "\uff01" <= char <= "\uff5e" or char in "‰–—‘’“”…"
    return (
        b"\xa4\x40" <= char.encode("cp950", "replace") <= b"\xc6\x7e"
        or b"\xb0\xa1" <= char.encode("gb2312", "replace") <= b"\xd7\xf9"
    )


def _western_score(text: str) -> float:
    runs = re.findall(r"[^\x00-\x7f]+", text)[:_SAMPLE_CHARACTERS]
    plausible = sum(
        len(run) <= 2 and all(char in _WESTERN_MARKS or ("À" <= char <= "ÿ" and char.isalpha()) for char in run)
        for run in runs
    )
    return plausible / max(len(runs), 1)
