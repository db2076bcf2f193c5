"""Which series a column holds, from its publisher's codes or from a plain header."""

import re
from dataclasses import dataclass
from statistics import median

from rate_cli.reading.market.dated_columns import DatedColumn
from rate_cli.reading.tables.vocabulary import header_keys, squeeze
from rate_cli.units import plain

MARKET_SERIES = (
    "short", "gb5", "gb6", "gb7", "gb10", "gb15", "gb20", "gb30", "irs5", "irs7", "irs10", "hk5", "hk7", "hk10",
    "cpi_index", "inflation", "short_proxy", "inflation_proxy", "corporate",
)  # fmt: skip
ECONOMY_SERIES = ("unemployment", "interest", "inflation", "cpi_index")

# A pattern over a column's labels, the currency it belongs to, and the series. {0} is the tenor in years.
_PUBLISHER_CODES = (
    (r"\bDGS3MO\b|\bRIFLGFCM03_", "USD", "short"),
    (r"\b(?:DGS|RIFLGFCY0?)(\d{1,2})(?:\b|_N)", "USD", "gb{0}"),
    (r"\bCPIAUC(?:SL|NS)\b", "USD", "cpi_index"),
    (r"\bUNRATE\b", "USD", "unemployment"),
    (r"\.G_N_A\.SV_C_YM\.SR_3M\b", "EUR", "short"),
    (r"\.G_N_A\.SV_C_YM\.SR_(\d+)Y\b", "EUR", "gb{0}"),
    (r"\bICP\.M\.U2\.N\.000000\.4\.ANR\b", "EUR", "inflation"),
    (r"\bICP\.M\.U2\.N\.000000\.4\.INX\b", "EUR", "cpi_index"),
    (r"\bFIRMMBAB90D?\b", "AUD", "short"),
    (r"\bFCMYGBAG(\d+)D?\b", "AUD", "gb{0}"),
    (r"\bGCPIAG\b", "AUD", "cpi_index"),
    (r"商業本票(?!.*(?:初級|定期存單|承))(?=.*次級市場).*31-90天", "TWD", "short"),
    (r"FP\.CPI\.TOTL\.ZG.*\|USA\|", "USD", "inflation"),
    (r"FP\.CPI\.TOTL\.ZG.*\|AUS\|", "AUD", "inflation"),
    (r"FP\.CPI\.TOTL\.ZG.*\|EMU\|", "EUR", "inflation"),
    (r"FP\.CPI\.TOTL\.ZG.*\|CHN\|", "CNY", "inflation"),
)
_PLAIN_NAMES = {
    **{squeeze(name): name for name in (*MARKET_SERIES, *ECONOMY_SERIES)},
    **dict.fromkeys(("shortrate", "短期利率", "短率", "cp90", "90天cp"), "short"),
    **dict.fromkeys(("消費者物價指數", "物價指數", "consumerpriceindex"), "cpi_index"),
    **dict.fromkeys(("inflationrate", "通膨率", "通貨膨脹率", "cpi年增率"), "inflation"),
    **dict.fromkeys(("unemploymentrate", "失業率"), "unemployment"),
    **dict.fromkeys(("interestrate", "利率"), "interest"),
}
_FILLER = re.compile(
    r"government|govt?|treasury|benchmark|bonds?|yields?|rates?|spot|bm|gb|pct|政府|中央|指標|公債|国债|國債|殖利率|收益率|利率|期"
)
_CHINESE_NUMBERS = {"二十": "20", "三十": "30", "十五": "15", "十": "10", "五": "5", "六": "6", "七": "7", "三": "3"}


@dataclass(frozen=True)
class Identity:
    """`currency` is None where the file does not say whose yields these are."""

    series: str
    currency: str | None = None


def identify(column: DatedColumn) -> Identity | None:
    labels = "|".join(re.sub(r"(?<=[^\x00-\x7f])\s+", "", plain(label)) for label in column.labels) + "|"
    for pattern, currency, series in _PUBLISHER_CODES:
        if match := re.search(pattern, labels):
            return Identity(series.format(*match.groups()), currency)
    if not column.labels:
        return None
    header, context = column.labels[-1], column.sheet.context
    if header == "總指數" and "消費者物價" in context:
        return Identity("inflation" if "年增率" in context + labels else "cpi_index", "TWD")
    if squeeze(header) == "cpi" and not _looks_like_rates(column):
        return Identity("cpi_index")
    if named := next((_PLAIN_NAMES[key] for key in header_keys(header) if key in _PLAIN_NAMES), None):
        growth = re.search(r"%|年增率|change|growth|yoy", plain(f"{labels} {context}").casefold())
        return Identity("inflation" if named == "cpi_index" and growth and _looks_like_rates(column) else named)
    if re.search(r"corporate|swap|\birs\b|公司債|利率交換", context.casefold()) and not re.search(
        r"[gG]ov|公債", labels
    ):
        return None  # The title is of other yields, and which columns it covers is not known.
    tenor = _tenor(header, " ".join(column.labels[:-1]))
    if tenor and "标准期限" in context:
        # ChinaBond's 3-month point is a government yield, not the central bank bill.
        return None if tenor == "short" else Identity(tenor, "CNY")
    treasury = {"1 Mo", "3 Mo", "6 Mo", "1 Yr", "10 Yr"} <= {other.title for other in column.sheet.columns}
    return Identity(tenor, "USD" if treasury else None) if tenor else None


def _looks_like_rates(column: DatedColumn) -> bool:
    return not column.values or median(number.digits for _, _, number in column.values) <= 30


def _tenor(header: str, group: str) -> str | None:
    """Strict on purpose: `10Y corporate` is not a government yield."""
    if plain(header) == "0.25":
        return "short"
    text = squeeze(re.sub(r"\((?:%|pct|percent)\)|%", "", plain(header), flags=re.IGNORECASE).replace(".", "p"))
    for word, digits in _CHINESE_NUMBERS.items():
        text = text.replace(word, digits)
    if re.search(r"corporate|forward|real|公司債|遠期", group.casefold()):
        return None
    swap = r"irs|swaps?|利率交換"
    family = "irs" if re.search(swap, text + squeeze(group)) else "hk" if re.search(r"^hk|香港", text + group) else "gb"
    text = _FILLER.sub("", re.sub(rf"{swap}|^hk|香港", "", text))
    if re.fullmatch(r"(?:3(?:m|mo|mth|months?|個?月|个月)|9[01](?:d|days?|天)|m3)", text):
        return "short" if family == "gb" else None
    match = re.fullmatch(r"y?(\d{1,2})(?:p0+)?(?:y|yrs?|years?|年)?", text)
    return f"{family}{int(match[1])}" if match else None
