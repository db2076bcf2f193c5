"""The headers and codes that the reader knows, in English and Chinese."""

import re
from collections.abc import Callable, Mapping
from functools import cache

from rate_cli.errors import InputError, quoted
from rate_cli.reading.formats.cell_text import squeeze
from rate_cli.reading.options import ReadOptions
from rate_cli.reading.tables.quantities import Quantity
from rate_cli.units import CURRENCIES, parse_whole, plain, try_number

# The tool's own name for a column is always known too.
HEADERS = {
    "product": "product_name product_code plan plan_code 商品 商品名稱 商品代號 商品代碼 險種 險種代碼 產品 产品",
    "issue_year": "cohort year_of_issue 發單年度 發單年 发单年度 承保年度",
    "policy_year": "保單年度 保单年度 保單年",
    "t": "policy_year year duration 保單年度 保单年度 保單年 年度",
    "month": "months 月 月份 年月 月數 經過月數",
    "year": "calendar_year 年 年度 年份 曆年",
    "expected_lapse": "expected_lapse_rate expected_lapses filed_lapse filed_lapse_rate assumed_lapse"
    " assumed_lapse_rate pricing_lapse pricing_lapse_rate"
    " 預期脫退率 預定脫退率 假設脫退率 預期解約率 預定解約率 预期脱退率",
    "expected_persistency": "expected_persistency_rate assumed_persistency 預期繼續率 預定繼續率 预期继续率",
    "count_persistency": "persistency_by_count count_persistency_rate persistency_count persistency(count) 件數繼續率"
    " 實際件數繼續率 繼續率(件數) 件数继续率",
    "premium_persistency": "persistency_by_premium premium_persistency_rate persistency_premium persistency(premium)"
    " 年繳化保費繼續率 保費繼續率 實際保費繼續率 繼續率(保費) 保费继续率",
    "persistency": "persistency_rate actual_persistency actual_persistency_rate 繼續率 實際繼續率 继续率 实际继续率",
    "actual_lapse": "actual_lapse_rate observed_lapse observed_lapse_rate count_lapse count_lapse_rate 實際脫退率"
    " 實際解約率 件數脫退率 實際件數脫退率 實際脫退率(件數) 实际脱退率",
    "premium_lapse": "premium_lapse_rate 保費脫退率 實際保費脫退率 實際脫退率(保費) 脫退率(保費)",
    "issued": "policies_issued issued_policies issued_count number_issued 發單件數 新契約件數 承保件數 原始件數",
    "opening": "in_force_start in_force_at_start policies_start policies_at_start start_count opening_in_force exposure"
    " exposed policies_exposed 期初件數 年初件數 期初有效件數 年初有效件數 暴露件數",
    "in_force": "policies_in_force in_force_policies in_force_count in_force_end in_force_at_end policies_end"
    " 有效件數 期末件數 期末有效件數 年末有效件數 繼續件數 續存件數",
    "lapses": "lapsed lapse_count policies_lapsed lapsed_policies 脫退件數 解約件數 失效件數",
    "premium_issued": "issued_premium 發單保費 新契約保費",
    "premium_in_force": "in_force_premium 有效保費 繼續保費",
    "reviewed": "under_review 檢視對象",
    "ppp": "pay_years premium_payment_period premium_term 繳費期間 繳費年期 缴费年期 缴费期间",
    "term": "policy_term 保險期間 保障期間 保险期间",
    "sex": "gender 性別 性别",
    "age": "attained_age x 年齡 到達年齡 年龄",
    "issue_age": "entry_age age_at_issue [x] 投保年齡 投保年龄",
    "male": "m men male_q male_qx q_male qx_male 男 男性 男死亡率 男性死亡率 男性發生率",
    "female": "f women female_q female_qx q_female qx_female 女 女性 女死亡率 女性死亡率 女性發生率",
    "qx": "q death_rate death_probability probability_of_dying mortality_rate 死亡機率 死亡率 死亡概率 死亡机率",
    "lx": "l survivors number_surviving number_of_survivors 生存數 生存人數 生存数 生存人数 尚存人数",
    "px": "survival_probability probability_of_surviving 生存機率 生存率 生存概率",
    "mx": "m(x) central_death_rate central_rate 中央死亡率 中心死亡率",
    "ex": "e(x) life_expectancy expectation_of_life 平均餘命 平均余命",
    "dx": "d(x) deaths 死亡數 死亡人數 死亡数 死亡人数",
    "tx": "t(x) person_years 定常人口",
    "policy_id": "policy_no policy_number policy 保單號碼 保單編號 保單號 保单号码 保单号",
    "issue_date": "effective_date start_date 生效日 生效日期 契約生效日 保單生效日 發單日 投保日期",
    "status": "policy_status 狀態 保單狀態 契約狀態 契況 状态",
    "termination_date": "end_date term_date 終止日 終止日期 契約終止日 终止日期",
    "annual_premium": "annualised_premium annualized_premium 年繳保費 年化保費 年繳化保費 年保費 年缴保费",
    "sum_assured": "sum_insured face_amount 保額 保險金額 保额",
    "currency": "ccy 幣別 币别 保單幣別",
    "payment_mode": "premium_mode payment_frequency 繳別 繳費方式 繳費別 缴别",
    "paid_to_date": "paid_to next_due_date next_premium_date 繳費至日 下次應繳日 下次應繳費日 下次繳費日 缴费至日",
    "converted_sum_assured": "轉換後保額 繳清後保額 展期保額",
    "policy_loan": "loan_balance 保單借款 保單借款本息 保單貸款",
    "own_reserve": "reserve company_reserve 責任準備金 公司責任準備金 期末責任準備金 責準 責準金 责任准备金",
    "own_policy_value": "policy_value company_policy_value 保單價值準備金 公司保單價值準備金 保價金",
    "own_cash_value": "cash_value surrender_value company_cash_value 解約金 公司解約金",
    "member": "member_id 成員 會員 勞工 員工 員工編號 被保險人",
    "contribution": "contributions 提繳金額 提繳 提繳保費 保費",
    "declared_rate": "宣告利率",
    "guaranteed_rate": "保證利率 保證收益率 最低保證收益率",
    "days": "日數 天數 計息日數",
    "earned_rate": "實際利率 實際報酬率 投資報酬率",
    "mortality_ratio": "死亡率A/E 實際死亡率比率 死亡率比率",
    "morbidity_ratio": "實際發生率比率 發生率比率",
    "expense_ratio": "實際費用比率 費用比率",
    "tenor": "term maturity year years t months days 年期 期間 期限 天期 年 月數 天數 到期期間 剩餘年限",
    "spot_rate": "spot zero_rate zero_coupon_rate spot_yield rate 即期利率 零息殖利率 零息利率 折現率 利率",
    "scenario": "scenario_id scenario_no scenario_number scen path trial sim 情境 情境編號 情境代號 情境名稱 情景",
    "curve": "currency ccy economy 幣別 币别 幣種 币种 計價幣別 貨幣",
    "series": "variable tenor item 變數 項目 年期 天期",
    "yield": "yields rate interest interest_rate short_rate 利率 殖利率",
    "return": "報酬率",
    "weight": "policies count share mix 件數 占比 佔比 比重 比例 權重 件數占比 件數佔比",
    "lapse": "lapse_rate actual_lapse 脫退率 實際脫退率 解約率 實際解約率",
    "acquisition": "新契約費用",
    "maintenance": "維持費用",
    "collection": "收費費用",
    "net_premium": "純保費",
    "gross_premium": "總保費",
    "paid_premium": "實繳保費 折扣後保費",
    "modified_premium": "修正保費 修正純保費",
    "valuation_premium": "責任準備金純保費",
    "policy_value": "保單價值準備金 保價金 年度末保單價值準備金",
    "cash_value": "surrender_value 解約金 年度末解約金",
    "reserve": "責任準備金",
    "deficiency_reserve": "保費不足準備金",
    "paid_up": "reduced_paid_up 繳清保額 減額繳清保額 減額繳清保險金額",
    "extended_term_years": "展期年數",
    "extended_term_endowment": "展期生存保險金",
    "extended_term_refund": "展期退還金額",
    "premium": "當年度保費",
    "premiums_paid": "累計保費 累積保費 累計所繳保費",
    "death_benefit": "身故保險金",
    "survival_benefit": "生存保險金",
    "bonus": "增值回饋分享金 年度紅利",
    "additions": "paid_up_additions 增額繳清保額 累計增額繳清保額 累計增加保險金額",
    "accumulated": "儲存生息",
    "total_death_benefit": "身故總保障",
    "total_survival_benefit": "生存保險金合計",
    "total_cash_value": "總解約金 解約總領金額",
    "total_maturity_benefit": "滿期總領金額",
    "disclosure_ratio": "揭露比率",
    "surrender_return": "保證內部報酬率",
    "total_surrender_return": "含回饋金內部報酬率",
}

FOR_LIFE = "whole_life"
SEX_CODES = {"male": "m men man 男 男性", "female": "f women woman 女 女性"}
STATUS_CODES = {
    "active": "in_force 有效 正常 有效契約",
    "lapse": "lapsed 停效 失效",
    "surrender": "surrendered 解約 解约 退保",
    "paid_up": "reduced_paid_up 繳清 減額繳清 缴清",
    "extended_term": "展期 展期定期",
    "death": "died dead 死亡 身故",
    "disability": "disabled 失能 全殘 完全失能 殘廢",
    "cancelled": "canceled free_look 撤銷 契撤 契約撤銷",
    "matured": "maturity 滿期 满期",
}
MODE_CODES = {
    "annual": "annually yearly 年繳 年缴",
    "semiannual": "semiannually half_yearly 半年繳 半年缴",
    "quarterly": "季繳 季缴",
    "monthly": "月繳 月缴",
    "single": "躉繳 趸缴",
}
# The last is any currency that has no reserve-rate formula, and so is never a spec's.
CURRENCY_CODES = {
    "TWD": "ntd nt$ 新臺幣 新台幣 臺幣 台幣",
    "USD": "us$ 美元 美金",
    "AUD": "澳幣 澳元",
    "EUR": "歐元",
    "CNY": "rmb cnh 人民幣 人民币",
    "another currency": "jpy hkd gbp nzd zar cad sgd chf 日圓 日幣 港幣 英鎊 紐幣 南非幣 加幣",
}
_OPEN_END = re.compile(
    r"^(?:>=|≥|≧)|(?:\+|[及含]?以[上後后]|\(含\)以[上後后]|起|~|(?:and|or|&) ?(?:over|above|later|more|up)|onwards?)$"
)
_COUNTED_IN = {
    "year": r"保單年度|年度?|[歲岁]|(?:years?|yrs?)\b",
    "month": r"[個个]?月|months?\b",
    "day": r"[日天]|days?\b",
}
YES_NO_CODES = {"true": "yes y 1 是", "false": "no n 0 否"}
CODE_MEANINGS = (*STATUS_CODES, *SEX_CODES, *MODE_CODES, *CURRENCIES, *YES_NO_CODES)
"""What a user may say that a file's own code means."""


def header_keys(header: str, *, halves: bool = True) -> list[str]:
    """The ways to match a header: whole, without a unit in brackets, and each half of a bilingual one."""
    if len(header) > 1000:  # No header, and the search for brackets would take quadratic time.
        return []
    bare = squeeze(re.sub(r"\(.*?\)|\[.*?\]|[%‰]", "", plain(header)))
    keys = [squeeze(header), bare]
    if halves and re.fullmatch(r"[a-z]+[^\x00-\x7f]+|[^\x00-\x7f]+[a-z]+", bare):
        keys += [re.sub(r"[a-z]", "", bare), re.sub(r"[^a-z]", "", bare)]
    return [key for key in dict.fromkeys(keys) if key]


@cache
def spellings(name: str) -> frozenset[str]:
    return frozenset(squeeze(word) for word in (name, *HEADERS.get(name, "").split()))


def currencies_in(text: str) -> set[str]:
    """Those that a header or a title names."""
    text = plain(text).casefold()
    words = {word: code for code, spelt in CURRENCY_CODES.items() for word in (code.casefold(), *spelt.split())}
    return {code for word, code in words.items() if re.search(rf"(?<![a-z]){re.escape(word)}(?![a-z])", text)}


def currency_or_label(text: str) -> str:
    """The code of one of the five currencies, however it is written. Any other name is only tidied."""
    known = (code for code in CURRENCIES if squeeze(text) in map(squeeze, (code, *CURRENCY_CODES[code].split())))
    return next(known, plain(text).upper())


def _code_book(known: Mapping[str, str], options: ReadOptions) -> dict[str, str]:
    """Every accepted spelling of a coded column, with the user's own codes on top."""
    book = {squeeze(word): name for name, words in known.items() for word in (name, *words.split())}
    own: dict[str, str] = {}
    for name in known:
        codes = options.codes.get(name, ())
        for code in [codes] if isinstance(codes, str) else codes:
            if own.setdefault(squeeze(code), name) != name:
                raise InputError("--code", f"{quoted(code)} means both {own[squeeze(code)]} and {name}", "Keep one.")
    return book | own


def code_parser(column: str, known: Mapping[str, str], options: ReadOptions) -> Callable[[str, str], str]:
    """A function from a cell and its place to the tool's word for it."""
    book = _code_book(known, options)

    def parse(cell: str, place: str) -> str:
        if squeeze(cell) not in book:
            example = options.how_to_set("code", f"MEANING={cell[:20] or 'CODE'}")
            fix = f"Say what it means with {example}, where MEANING is one of {', '.join(known)}."
            raise InputError(place, f"{quoted(cell)} is not a known {column}", fix)
        return book[squeeze(cell)]

    return parse


def parse_span(cell: str, place: str, quantity: Quantity) -> range:
    """The whole numbers that a cell stands for: 35歲, 第2年, 3-5, or with `3+` all up to the highest."""
    text = plain(cell).casefold().removeprefix("'")
    if text.isascii() and text.isdigit():
        first = parse_whole(text, place, quantity.low, quantity.high)
        return range(first, first + 1)
    text, opened = _OPEN_END.subn("", text)
    for period, words in _COUNTED_IN.items():
        text, count = re.subn(words, "", text)
        if count and period != quantity.period:
            raise InputError(place, f"{quoted(cell)} is not in {quantity.period}s", f"Write it in {quantity.period}s.")
    ends = re.split(r"(?<=\d) ?(?:[-~–至到]|to) ?(?=\d)", text.replace("第", "").strip(), maxsplit=1)
    if try_number(ends[0]) is None and "," not in ends[0]:
        ends = [cell]
    first, *last = (parse_whole(re.sub(r",0{1,2}$", "", end), place, quantity.low, quantity.high) for end in ends)
    if last and (opened or last[0] < first):
        raise InputError(place, f"{quoted(cell)} is not a range", "Write it like 3-5, or 6+.")
    return range(first, (quantity.high if opened else max([first, *last])) + 1)


def parse_count(cell: str, place: str, quantity: Quantity) -> int:
    span = parse_span(cell, place, quantity)
    if len(span) > 1:
        raise InputError(place, f"{quoted(cell)} is a range, and one number is needed", "Give each its own row.")
    return span.start


def ppp_label(cell: str) -> str | None:
    """`20`, `to_65` or `whole_life` from the ways that a payment period is written, or None."""
    text = re.sub(r"[\s_]+", "", plain(cell).casefold()).removesuffix(".0")
    if text in ("wholelife", "終身", "終身繳"):
        return FOR_LIFE
    if text in ("single", "躉繳", "趸缴"):
        return "1"
    if match := re.fullmatch(r"(\d{1,3})(?:年[期繳]?|years?|y)?", text):
        return str(int(match[1])) if int(match[1]) else None
    if match := re.fullmatch(r"(?:to(?:age)?|@)(\d{1,3})|(?:繳費?)?至?(\d{1,3})歲(?:滿期)?", text):
        return f"to_{int(match[1] or match[2])}"
    return None


def parse_ppp(cell: str, place: str) -> str:
    if (label := ppp_label(cell)) is None:
        raise InputError(place, f"{quoted(cell)} is not a payment period", "Write it like 20, or to_65 for an age.")
    return label
