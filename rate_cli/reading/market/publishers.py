"""Which series a column holds, from its publisher's codes or from a plain header."""

import re
from dataclasses import dataclass, replace
from pathlib import Path
from statistics import median

from rate_cli.reading.formats.cell_text import squeeze
from rate_cli.reading.market.dated_columns import DatedColumn
from rate_cli.reading.tables.vocabulary import header_keys
from rate_cli.units import plain

MARKET_SERIES = (
    "short", "gb5", "gb6", "gb7", "gb10", "gb15", "gb20", "gb30", "irs5", "irs7", "irs10", "hk5", "hk7", "hk10",
    "cpi_index", "inflation", "short_proxy", "inflation_proxy", "corporate",
)  # fmt: skip
ECONOMY_SERIES = ("unemployment", "interest", "inflation", "cpi_index")

_ZERO_COUPON = r"zero.?coupon|零息"
# A pattern over a column's labels, the currency it belongs to, and the series. {0} is the tenor in years.
_PUBLISHER_CODES = (
    (r"\bDGS3MO\b|\bRIFLGFCM03_", "USD", "short"),
    (r"\b(?:DGS|RIFLGFCY0?)(\d{1,2})(?:\b|_N)", "USD", "gb{0}"),
    (r"(?i)\b13 weeks coupon equivalent\b", "USD", "short"),
    (r"\b(?:DGS(?=\d+MO\b)|RIFLGFCM0?)(\d+)", "USD", "the {0}-month yield"),
    (r"\bDTB(?:\d|4WK|1YR)\b|\bTB\dMS\b", "USD", "the discount rate of bills (the formula takes the yield, DGS3MO)"),
    (r"\bUSGG(\d+)YR\b", "USD", "gb{0}"),
    (r"\bUS(\d+)YT=RR\b", "USD", "gb{0}"),
    (r"\bCPIAUC(?:SL|NS)\b|\bCU[SU]R0000SA0\b", "USD", "cpi_index"),
    (r"\bUNRATE\b", "USD", "unemployment"),
    (r"\.G_N_A\.SV_C_YM\.SR_3M\b", "EUR", "short"),
    (r"\.G_N_A\.SV_C_YM\.SR_(\d+)Y\b", "EUR", "gb{0}"),
    (r"\.G_N_A\.SV_C_YM\.SR_(\w+M)\b", "EUR", "the {0} yield"),
    (r"\bH?ICP\.M\.U2\.N\.000000\.4(?:D0)?\.ANR\b", "EUR", "inflation"),
    (r"\bH?ICP\.M\.U2\.N\.000000\.4(?:D0)?\.INX\b", "EUR", "cpi_index"),
    (r"\bFIRMMBAB90D?\b", "AUD", "short"),
    (r"\bFCMYGBAG(\d+)D?\b", "AUD", "gb{0}"),
    (r"\bFZCY(\d+)00D\b", "AUD", "gb{0}"),
    (r"\bGACGB(\d+)\b", "AUD", "gb{0}"),
    (r"\bAU(\d+)YT=RR\b", "AUD", "gb{0}"),
    (r"\bTW(\d+)YT=RR\b", "TWD", "gb{0}"),
    (r"\bCN(\d+)YT=RR\b", "CNY", "gb{0}"),
    (r"\bGCPIAG\b", "AUD", "cpi_index"),
    # The ABS's code must be the last label, since its workbooks also list every code on a sheet of contents.
    (r"(?:\bA2325846C|Index Numbers ; +All groups CPI ; +Australia ;.*\|A\d+[A-Z])\|$", "AUD", "cpi_index"),
    (r"商業本票(?!.*(?:初級|定期存單|承))(?=.*次級市場).*31-90天", "TWD", "short"),
    (r"FP\.CPI\.TOTL\.ZG.*\|USA\|", "USD", "inflation"),
    (r"FP\.CPI\.TOTL\.ZG.*\|AUS\|", "AUD", "inflation"),
    (r"FP\.CPI\.TOTL\.ZG.*\|EMU\|", "EUR", "inflation"),
    (r"FP\.CPI\.TOTL\.ZG.*\|CHN\|", "CNY", "inflation"),
)
# These serve only where no file has the usual source.
_STAND_INS = {
    rf"(?i){_ZERO_COUPON}|\bfzcy": "a zero-coupon yield",
    r"CPIAUCNS|CUUR0000": "the unadjusted index",
    r"(?i)coupon equivalent": "the coupon-equivalent yield of bills",
}
_TENOR_CODES = {
    r"\b(?:DGS(?=\d+MO)|RIFLGFCM)(\d+)": "M",
    r"\b(?:DGS|RIFLGFCY|USGG(?=\d+YR)|FCMYGBAG|GACGB|SVEN(?:PY|Y)|[A-Z]{2}(?=\d+YT=RR))(\d+)": "Y",
    r"\b(?:SR|PY|IF)_((?:\d+Y)?\d+[YM])\b": "",
}
_PAR_CODES = r"\b(?:DGS\d|RIFLGFC|USGG\d|FCMYGBAG|GACGB|SVENPY|PY_\d|[A-Z]{2}\d+YT=RR)"
_PAR_WORDS = (
    r"(?<![a-z])(?:par|ytm)(?![a-z])|constant.maturity|yields?.to.maturity|swap.rates?|平[價价]|到期(?:殖利|收益)率"
)
_PLAIN_NAMES = {
    **{squeeze(name): name for name in (*MARKET_SERIES, *ECONOMY_SERIES)},
    **dict.fromkeys(("shortrate", "短期利率", "短率", "cp90", "90天cp"), "short"),
    **dict.fromkeys(("消費者物價指數", "物價指數", "consumerpriceindex"), "cpi_index"),
    **dict.fromkeys(("inflationrate", "通膨率", "通貨膨脹率", "cpi年增率"), "inflation"),
    **dict.fromkeys(("unemploymentrate", "失業率"), "unemployment"),
    **dict.fromkeys(("interestrate", "利率"), "interest"),
}
_SECONDARY = r"secondary(?:market)?|次[級级](?:市[場场])?|二级(?:市场)?"
_FILLER = re.compile(
    rf"{_SECONDARY}|{_ZERO_COUPON}|government|govt?|treasury|benchmark|bonds?|yields?|rates?|spot|bm|gb|pct"
    r"|政府|中央|指標|公債|中债|国债|國債|殖利率|到期收益率|收益率|利率|期|[(),–—]"
)
_CHINESE_DIGITS = dict(zip("一二三四五六七八九", range(1, 10), strict=True)) | {"兩": 2, "两": 2}
_CHINESE_NUMBER = re.compile(
    "(?<![D十百〇零])(?:([D]?)(十))?([D]?)(?<=[D十])(?= ?(?:年|[個个]?月|[週周天日]))".replace(
        "D", "".join(_CHINESE_DIGITS)
    )
)
# Words, in a title or over a column, for figures that are not a nominal market yield whoever the issuer is.
OTHER_MEASURES = {
    r"\breal (?:yield|rate|interest|curve)|\|real\||\btips\b|inflation.(?:index|link|protect)|index.linked|indexed bond"
    r"|break.?even|實質[殖利]|实际(?:收益|利)率|抗通[膨胀]|通膨連[動結]": "an inflation-indexed yield",
    r"(?<![a-z])(?<!ultimate )(?:forwards?|fwd)(?![a-z]|-looking)|\.if_\d|(?<![終最][極終])遠期|远期": "a forward rate",
    r"discount.?factor|折[現现](?:因子|係數|系数)|[貼贴][現现]因子": "a discount factor",
    r"primary market|auction|issue rate|初級市場|一级市场|[發发]行利率|得標|中标": "a rate at issue",
}
_OTHER_ISSUERS = r"corporate|municipal|公司[債债]|金融[債债]|企业债|票据|商业银行|国开|地方政府|\|中债(?!国债)[^|]*曲线"
_SWAPS = r"swap|\birs\b|利率交換"
_PRICES = r"消費者物價|居民消费价格|consumer price|\bcpi\b"
_NOT_A_LEVEL = r"上[年月](?:同[月期])? ?= ?100|(?:previous|preceding|last) (?:year|month) ?= ?100"
_PARTS_OF_PRICES = "core|less|excl|核心|不含|類"
_OVER_A_YEAR = r"年增率|同比|\by(?:oy|/y)\b|year.(?:on.year|over.year|ended)|\b12.month|annual (?:rate|change)"
_OVER_LESS = (
    r"[月季]增率|环比|較上[月季]|(?:month|quarter).(?:on|over).(?:month|quarter)|previous (?:month|quarter)"
    r"|\b(?:mom|m/m|qoq|q/q|[13]-month)\b"
)
PART_YEAR_CHANGE = "a change from the month or quarter before"
_TREASURY_NOMINAL = {"1 Mo", "3 Mo", "6 Mo", "1 Yr", "10 Yr"}
_TREASURY_REAL = {"5 YR", "7 YR", "10 YR", "20 YR", "30 YR"}


@dataclass(frozen=True)
class Identity:
    """`currency` is None where the file does not say whose yields these are.

    A column with `unlike` has the series' tenor but is something else. A `stand_in` serves where no other does.
    `over_a_year` marks inflation that the file itself says is the change over twelve months.
    """

    series: str
    currency: str | None = None
    coded: bool = False
    secondary: bool = False
    stand_in: str = ""
    unlike: str = ""
    over_a_year: bool = False


def identify(column: DatedColumn, currency: str | None = None) -> Identity | None:
    labels = "|".join(re.sub(r"(?<=[^\x00-\x7f])\s+", "", plain(label)) for label in column.labels) + "|"
    stand_in = next((kind for words, kind in _STAND_INS.items() if re.search(words, labels)), "")
    if coded := _by_code(labels):
        return replace(coded, stand_in=stand_in, over_a_year=coded.series == "inflation")
    if not column.labels:
        return None
    if named := _by_name(column, labels):
        return named
    header, sheet = column.labels[-1], column.sheet
    if not (tenor := _tenor(header, " ".join(column.labels[:-1]))):
        return None
    if unlike := _unlike(column, labels, tenor, currency):
        return Identity(tenor, unlike=unlike)
    if "标准期限" in sheet.context or "中债" in labels:
        # ChinaBond's 3-month point is a government yield, not the central bank bill.
        return None if tenor == "short" else Identity(tenor, "CNY")
    return Identity(
        tenor,
        "USD" if sheet.names >= _TREASURY_NOMINAL else None,
        secondary=bool(re.search(_SECONDARY, squeeze(labels))),
        stand_in=stand_in,
    )


def coded_tenor(labels: str) -> str | None:
    """Like 10Y, from a publisher's code for a point of a curve."""
    if match := re.search(r"\bFZCY(\d+)D\b", labels):
        return f"{int(match[1]) / 100:g}Y"
    found = (f"{match[1]}{unit}" for code, unit in _TENOR_CODES.items() if (match := re.search(code, labels)))
    return next(found, None)


def _is_treasurys(said: str) -> bool:
    return all(f"| {name} " in f"| {said} " for name in _TREASURY_NOMINAL)


def holds_par_yields(said: str) -> bool:
    """By its own words, its publisher's codes, or the header of the US Treasury's par curve."""
    return _is_treasurys(said) or bool(re.search(_PAR_CODES, said) or re.search(_PAR_WORDS, plain(said).casefold()))


def publishers_currencies(said: str) -> set[str]:
    """Return the currencies that a curve's codes belong to, or that of the US Treasury's header."""
    coded = {currency for pattern, currency, _ in _PUBLISHER_CODES if re.search(pattern, said)}
    return coded | ({"USD"} if _is_treasurys(said) else set())


def pays_half_yearly(said: str) -> bool:
    """Return whether par yields are of bonds with two coupons a year, as US and Australian government bonds are."""
    in_words = re.search(r"(?i)semi.?annual|half.?yearly|bond.equivalent|SVENPY|半年(?:付息|[複复]利)", said)
    return bool(in_words or publishers_currencies(said) & {"USD", "AUD"})


def compounds_continuously(said: str) -> bool:
    return bool(re.search(r"\.SV_C_YM\.|(?i:continuous(?:ly)?.compound)|連續複利|连续复利", said))


def names_a_series(cell: str) -> bool:
    """Whether a header could be a market series, whatever the rest of its table says."""
    if squeeze(cell) in ("cpi", "總指數") or any(_PLAIN_NAMES.get(key) in MARKET_SERIES for key in header_keys(cell)):
        return True
    return bool(_by_code(plain(cell))) or _tenor(cell, "") in MARKET_SERIES


def tenor_mentioned(column: DatedColumn) -> str | None:
    """The government yield whose tenor a header has among other words."""
    match = re.search(
        r"(?<![\d.])(\d{1,2})[ _-]?(?:y(?:ea)?r?s?(?![a-z])|年)", with_digits(plain(column.name).casefold())
    )
    return f"gb{int(match[1])}" if match else None


def _by_code(labels: str) -> Identity | None:
    for pattern, currency, series in _PUBLISHER_CODES:
        if match := re.search(pattern, labels):
            return Identity(series.format(*match.groups()), currency, coded=True)
    return None


def _by_name(column: DatedColumn, labels: str) -> Identity | None:
    header, sheet = column.labels[-1], column.sheet
    said = plain(f"{labels} {sheet.context}").casefold()
    named = next((_PLAIN_NAMES[key] for key in header_keys(header) if key in _PLAIN_NAMES), None)
    # The statistics bureau's open data have no title. Of its price indices, only the CPI has a group for food.
    of_consumers = "消費者物價" in sheet.context + Path(sheet.file).name
    official = "總指數" in header_keys(header) and (of_consumers or any("食物類" in name for name in sheet.names))
    # A table with months across has no header for its one series, only titles.
    titled = header == sheet.name and re.search(_PRICES, said) and not re.search(_PARTS_OF_PRICES, said)
    if not (official or named in ("cpi_index", "inflation") or (not named and (titled or squeeze(header) == "cpi"))):
        return Identity(named) if named else None
    currency = "TWD" if official else None
    if named != "inflation":
        if re.search(_NOT_A_LEVEL, said):
            return Identity("cpi_index", unlike="an index on a moving base")
        if not _looks_like_rates(column):
            return Identity("cpi_index", currency)
    # A title may cover several columns, so it counts only if the column's own labels are silent.
    spans = _spans_named(labels.casefold()) or _spans_named(said)
    if spans == {_OVER_LESS}:
        return Identity("inflation", unlike=PART_YEAR_CHANGE)
    if named == "inflation" or ((official or named or titled) and (spans or re.search("%|change|growth", said))):
        return Identity("inflation", currency, over_a_year=spans == {_OVER_A_YEAR})
    return Identity("cpi_index", currency) if official or named else None


def _spans_named(text: str) -> set[str]:
    return {words for words in (_OVER_A_YEAR, _OVER_LESS) if re.search(words, text.replace("_", " "))}


def could_be_a_price_index(column: DatedColumn) -> bool:
    """Return whether a header could name the index of all prices, as `Index` does."""
    name = plain(column.name).casefold()
    return bool(re.search(r"index|cpi|price|level|指[數数]", name)) and not re.search(_PARTS_OF_PRICES, name)


def _unlike(column: DatedColumn, labels: str, tenor: str, currency: str | None) -> str:
    """What a column of the right tenor is instead, going by its labels, its titles and its sheet's name."""
    sheet = column.sheet
    own = f"|{labels}".casefold()
    around = plain(f"|{sheet.context}|{sheet.grid.sheet}|").casefold()
    for words, kind in OTHER_MEASURES.items():
        if re.search(words, own) or (re.search(words, around) and not re.search(rf"nominal|名目|{_SECONDARY}", own)):
            return kind
    if re.search(r"\breal\b", own):
        return "an inflation-indexed yield"
    if currency in (None, "USD") and {"5 YR", "7 YR", "10 YR"} <= sheet.names <= _TREASURY_REAL:
        return "an inflation-indexed yield, going by the header of the US Treasury's real curve"
    # A title that names other yields may cover any column, so only one that says it is the government's is safe.
    others = _OTHER_ISSUERS if tenor.startswith("irs") else f"{_OTHER_ISSUERS}|{_SWAPS}"
    if re.search(_OTHER_ISSUERS, own) or (re.search(others, around) and not re.search("gov|公債|国债", own)):
        return "a rate other than the government's"
    return ""


def with_digits(text: str) -> str:
    """Chinese numerals below 100 that count a period, as in 二十五年期."""

    def number(match: re.Match[str]) -> str:
        return str(10 * _CHINESE_DIGITS.get(match[1], 1) * bool(match[2]) + _CHINESE_DIGITS.get(match[3], 0))

    return _CHINESE_NUMBER.sub(number, text)


def _looks_like_rates(column: DatedColumn) -> bool:
    """Judge by the latest values, since an index with a long history starts far below 100."""
    latest = sorted(zip(column.observed.periods, column.observed.numbers, strict=True))[-24:]
    return not latest or median(number.digits for _, number in latest) <= 30


def _tenor(header: str, group: str) -> str | None:
    """Strict on purpose: `10Y corporate` is not a government yield."""
    if plain(header) == "0.25":
        return "short"
    text = squeeze(re.sub(r"\((?:%|pct|percent)\)|%", "", plain(header), flags=re.IGNORECASE).replace(".", "p"))
    text = with_digits(text)
    swap = r"irs|swaps?|利率交換"
    family = "irs" if re.search(swap, text + squeeze(group)) else "hk" if re.search(r"^hk|香港", text + group) else "gb"
    text = _FILLER.sub("", re.sub(rf"{swap}|^hk|香港", "", text))
    if re.fullmatch(r"(?:3(?:m|mo|mth|months?|個?月|个月)|9[01](?:d|days?|天)|m3)", text):
        return "short" if family == "gb" else None
    if months := re.fullmatch(r"(\d{1,2})(?:m|mo|mth|months?|[個个]月)", text):
        return f"the {months[1]}-month yield"
    match = re.fullmatch(r"y?(\d{1,2})(?:p0+)?(?:y|yrs?|years?|年)?", text)
    return f"{family}{int(match[1])}" if match else None
