# Findings, in the regulation's own terms
list_of_two: "{first}；{second}"
rate_at_ages: "{low}-{high} 歲 {rate}"
table_published: "{name} 年利率表"
table_reported: "{name} 利率表（依報導整理）"
edition_reported: "{name} 之 {currency} 利率係依報導整理，並非取自主管機關之原始利率表，送審前請先核對。"
rate_probably_ended: "115 年起發單之契約依 IFRS 17 以現時利率提存準備金，新契約責任準備金利率之規定極可能僅適用至 114 年度。就新商品而言，所列負債存續期間及利率僅供參考，送審前請先向保險局確認。"
d_is_d1: "D1 - D2 = {gap}，未超過 10，故 D = D1，適用級距 {bucket}。"
d_is_d2: "D1 - D2 = {gap}，超過 10，故 D = D2，適用級距 {bucket}。"
d_exempt: "本商品不適用 D1 - D2 之檢視，故 D = D1，適用級距 {bucket}。"
protection_applies: "給付內容符合特定保障型保險商品之定義，故不適用該項檢視，亦非偏離程度之檢視對象。"
protection_claimed: "商品設定檔載明本商品為特定保障型保險商品，故不作該項檢視，亦不列為偏離程度之檢視對象。"
protection_declined: "商品設定檔所列給付符合特定保障型保險商品之定義；因設定檔載明 `specified_protection: false`，故仍適用一般規定。"
uplift_unclaimed: "本商品未加碼。如載明 `specified_protection: true`，最多得加碼 {uplift}。"
designed_before_2018: "本商品於 {year} 年設計，而該項檢視僅適用於 107 年 1 月 1 日起新設計之商品。"
band: "投保年齡 {low}-{high} 歲適用 {table} {row} 之利率 {rate}。"
band_uplift: "特定保障型保險商品加碼 {uplift}。"
band_uplift_limited: "本版利率表之加碼以 {uplift} 為限。"
band_capped: "以不超過預定利率為準，故為 {rate}。"
payout: "年金給付期間採用 PPP >= 6 之利率，並以預定利率為上限，為 {rate}。"
payout_type_a: "如為甲型，年金給付期間採用 PPP >= 6 之利率，並以預定利率為上限，為 {rate}。"
own_rules: "此類商品另有準備金提存規定，本報告未予套用。"
ages_moved: "代表年齡不在投保年齡範圍內者，以最接近之投保年齡替代：{moves}。"
age_35_moved: "規定僅就 5 歲及 65 歲明定替代方式，35 歲比照辦理。"
margin_lower: "D 高於級距下界 {edge} 年，差距 {years} 年。"
margin_upper: "D 低於級距上界 {edge} 年，差距 {years} 年。"
limit_under: "D1 - D2 距 10 尚差 {years}。"
limit_over: "D1 - D2 超過 10 達 {years}。"
lapse_trigger: "脫退率為送審假設之 {multiple} 倍時，利率變為 {rate}。"
no_lapse_trigger: "脫退率為送審假設之 0 至 {most} 倍時，利率均不變。"
dv_passes: "兩項檢視均符合，追蹤結果應記載於精算備忘錄。"
dv_undecided: "已檢視部分均符合，惟尚有部分經驗資料未經檢視，無法判定。"
dv_breach: "第 {years} 保單年度之偏離程度 (DV) 超過 14%。"
dv_low: "第 {years} 保單年度之繼續率低於 70%。"
dv_breach_duty: "應以 D3 重新決定負債存續期間；如有增提準備金需要，應提報準備金補強計畫。"
dv_low_duty: "應提報合理性說明及相關改善措施，主管機關得依保險法第 149 條規定辦理。"
dv_waiver: "如係整體產業受外在因素導致之通案性現象，不在此限；是否屬之由精算人員判斷。"
dv_probably_ended: "本項檢視義務極可能已自 115 年 1 月 1 日起停止適用，提報前請先向保險局確認。"
dv_exempt: "僅供參考：{reason}。"
exempt_specified_protection: 特定保障型保險商品非檢視對象
exempt_universal_life: 萬能保（壽）險非檢視對象
exempt_interest_sensitive_annuity: 利率變動型年金保險非檢視對象
exempt_before_2018: 檢視對象限 107 年起之發單年度
exempt_not_a_main_product: 經驗資料標示其非檢視對象
d3_information: "D3 = {d3}，僅供參考，利率不變。"
d3_same_bucket: "D3 = {d3}，仍屬級距 {bucket}，利率不變。"
d3_no_edition: "D3 = {d3}，級距由 {old_bucket} 變為 {bucket}。{year} 年之利率須以 --edition 提供。"
d3_bucket: "D3 = {d3}，適用級距 {bucket}。"
d3_falls: "依 {table}，利率由 {old} 降為 {new}。"
d3_stays: "依 {table}，利率維持 {old}。"
d3_part_of_year: "原級距為 {old_bucket}；{start} 以前發單之保單，其利率須以 --edition 提供。"
d3_year_assumed: "經驗資料未載發單年度，以 {year} 年為準。"
lapse_method: "實際脫退率依{basis}繼續率計算；其後各年度{later}。"
lapse_multiple: "該倍數為 {multiple}。"
lapse_multiple_high: "該倍數為 {multiple}，超過 {limit} 倍，D3 主要取決於此項假設。"
lapse_certain: "調整後有年度之脫退率達 100%。"
lapse_by_cell: 各性別及年齡之脫退率不同，下表列示期間最長者。
later_scaled: 以送審脫退率乘以實際與送審脫退率合計數之比
later_continued: 沿用最近一年之實際脫退率
later_filed: 採送審脫退率
later_given: 採使用者指定之脫退率
basis_count: 件數
basis_premium: 保費
observed: 實際
assumed: 假設

# The filing pack
title: 負債存續期間及新契約責任準備金利率
summary: 摘要
assumptions: 計算基礎
assumption: 假設項目
review: 偏離程度檢視
sources: 資料來源
version: 程式版本
edition: 利率表版本
file: 檔案
product: 商品
currency: 幣別
kind: 險種
kind_life: 人壽保險
kind_health: 健康保險
kind_accident: 傷害保險
kind_annuity: 年金保險
kind_universal_life: 萬能保（壽）險
kind_interest_sensitive_annuity: 利率變動型年金保險
issue_ages: 投保年齡
term: 保險期間
for_life: 終身
n_years: "{years} 年"
to_age: "至 {age} 歲"
single_premium: 躉繳
sum_assured: 保險金額
pricing_rate: 預定利率
mortality: 預定死亡率
lapse: 預期脫退率
lapse_basis: 脫退率基礎
dependent: 多重脫退率
independent: 單一脫退率
in_pricing: "{basis}，並反映於保費計算"
method: 準備金提存方式
method_net_level: 平衡準備金制
method_fpt: 一年定期修正制
method_whole_life_20: 二十年繳費終身保險修正制
method_endowment_25: 二十五年滿期生死合險修正制
method_endowment_20: 二十年滿期生死合險修正制
method_adjusted_premium: 調整保費法
premium: 總保費
loaded: "純保費 / (1 - {loading})"
pattern: 各年度保費比例
cash_value: 解約金
policy_value: 保單價值準備金
benefit: 給付項目
event: 給付事故
amount: 給付金額
conditions: 給付條件
death: 身故
survival: 生存
maturity: 滿期
annuity: 年金
incidence: 罹病或傷害
surrender: 解約
paid_at: 年度內給付時點
in_years: "第 {low}-{high} 保單年度"
every: "每 {step} 年"
at_ages: "{low}-{high} 歲"
at_year_end: 年末給付
at_rate: "發生率 {rate}"
terminates: 給付後契約終止
not_guaranteed: 不保證給付
instalments: "分 {count} 期給付"
guaranteed_years: "保證期間 {count} 年"
instalment_value: 分期給付現值因子
instalment_delay: 遞延期間加權現值因子
ppp: 繳費期間
bucket: 級距
rate: 責任準備金利率
table_rate: 表定利率
uplift: 加碼
in_payment: 年金給付期間
reasons: D1 - D2 檢視結果及適用利率
margin: 與其他利率之差距
cells: 各代表年齡之負債存續期間
cell: 性別及年齡
male: 男
female: 女
aged: "{sex} {age} 歲"
average: 平均
published_table: "{year} 年 {currency} 新契約責任準備金利率表"
reported_table: "{year} {currency} 新契約責任準備金利率表（依報導整理）"
issue_year: 發單年度
policy_year: 保單年度
age: 年齡
basis: 基礎
expected_lapse: 預期脫退率
expected: 預期繼續率
actual: 實際繼續率
dv_test: DV <= 14%
low_test: 繼續率 >= 70%
met: 符合
not_met: 不符合
d3_lapses: D3 採用之脫退率
d3_lapse: D3 脫退率
d3_rate: 依 D3 重算之利率
in_table: "{what}：{table}"
source: 來源
line_14: 預期值減 14%
chart_flows: "負債現金流量現值（{cell}）"
chart_values: "保單價值準備金及解約金（{cell}）"
chart_persistency: 預期及實際繼續率
present_value: 現值
value_column: 數值
formula_column: 公式
colour_key: 藍色為數值，黑色為公式。
as_priced: 給付金額及解約金為依計算保費基礎求得之數值，於本活頁簿修改假設不會重算該等金額。
static_text: 以下說明係依程式計算結果撰寫，不隨活頁簿之修改而更新。
death_rate: 死亡率
claim_rate: "發生率：{name}"
exits: 解約以外之脫退率
may_lapse: 可否解約
amount_of: "給付金額：{name}"
cost_of: "年初成本：{name}"
in_guarantee: "保證期間內：{name}"
rest_of: "未支領之保證年金：{name}"
delay_of: "遞延期間加權：{name}"
discount: 折現因子
cost: 給付成本
timed_cost: 時間加權成本
lapses: 脫退率
in_force: 生存率
timed_value: 時間加權現值

# Bonuses
definition: 名稱
meaning: 內容
declared_rate: 宣告利率
bonus_scale: 紅利表
bonus_option: 回饋金或紅利給付方式
additions: 增額繳清
cash: 現金給付
accumulate: 儲存生息
from_file: "詳檔案 {file}"
file_per: "詳檔案 {file}（每 {per} 元保額）"
bands_by: "依{what}：{bands}"
bands_comma: "、"
key_t: 保單年度
key_age: 到達年齡
key_issue_age: 投保年齡
key_ppp: 繳費期間
key_term: 保險期間
key_sex: 性別
by_year: "依保單年度：{items}"
by_year_on: "其後均為 {item}"
bonus_note: 增值回饋分享金、紅利及其他不保證給付僅計入 D3。
option_code: "給付方式（1 增額繳清、2 現金、3 儲存生息）"
unit_value: 繳清保單價值 A
bonus_declared: 當年度回饋金或紅利 B
bonus_additions: 累計增額比例 Z
bonus_fund: 儲存生息餘額 F
bonus_cash: 現金給付金額
on_additions: "{name}（繳清保單）"
on_surrender: 解約給付總額

# Names in formulas
name_t: 保單年度
name_age: 年度初之到達年齡
name_issue_age: 投保年齡
name_term: 保險期間（年）
name_ppp: 繳費期間（年）
name_sum_assured: 保險金額
name_pricing_rate: 預定利率
name_premium: 當年度總保費
name_premiums_paid: 累計所繳總保費
name_policy_value: 年度末保單價值準備金
name_opening_policy_value: 前一年度末保單價值準備金

# Claims, parts and accounts
waiver: 豁免保險費
waived: "已豁免機率：{name}"
per_year: "每年 {count} 期"
claim_ends: "各理賠年度之給付終止率 {rates}"
lifetime_limit: "總給付上限 {limit}"
limit_of: "總給付上限：{name}"
used_of: "預期累計給付：{name}"
name_claims_paid: 以前年度預期已領之各項保險金（不含使契約終止者）
instalment_sheet: 分期給付
years_after_claim: 事故後經過年數
claim_end_rate: 年給付終止率
claim_lasts: 持續給付機率
all_instalments: 各期合計
of_part: "{what}（{part}）"
in_part: "屬於「{part}」部分"
priced_with_lapses: 保費計算考慮脫退率
not_lapsed: 未脫退比例
loading: 附加費用率
the account: 年金保單價值準備金
the annuity bought: 年金保單價值準備金除以年金現值因子
account_rate: 累積期間宣告利率
annuity_from: 年金給付開始
from_age: "{age} 歲"
from_year: "第 {year} 保單年度"
payout_rate: 年金給付預定利率
payout_table: 年金生命表
payout_account: "年金給付期間採用 PPP >= 6 之利率，並以年金給付預定利率為上限，為 {rate}。"

# Premiums as they are charged, and yearly renewal
key_sum_assured: "保險金額"
premium_discount: "保費折減"
modal_factors: "分期繳係數"
semiannual: "半年繳"
quarterly: "季繳"
monthly: "月繳"
waiting_days: "等待期 {count} 日"
scale_on_additions: "增額繳清部分參與紅利"
name_initial_policy_value: "前一年度末保單價值準備金加當年度修正純保費"
renewal: "逐年續保"
method_renewed: "無（自然保費）"
exempt_renewed_yearly: "一年期逐年續保商品非檢視對象"
rule_not_for_renewals: "一年期逐年續保商品不適用"
renewals_have_no_rate: "本商品為一年期逐年續保，無長期責任準備金，不適用負債存續期間、責任準備金利率及脫退率檢視。"
renewals_have_no_rules: "本商品為一年期逐年續保，不適用最低比率規範及保險法第 119 條。"
renewals_in_force: "一年期逐年續保之保單計列未滿期保費，不適用責任準備金利率。"
margin_counts_renewals: "利潤率計入各次續保，脫退係指未續保；單一年度契約之利潤可能較低。"
total_unearned_premium: "未滿期保費"
