# Findings, in the regulation's own terms
list_of_two: "{first}；{second}"
rate_at_ages: "{low}-{high} 歲 {rate}"
table_published: "{name} 年利率表"
table_reported: "{name} 利率表（依報導整理）"
edition_reported: "{name} 之 {currency} 利率係依報導整理，並非取自主管機關之原始利率表，送審前請先核對。"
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
dv_breach: "第 {years} 保單年度之偏離程度 (DV) 超過 14%。"
dv_low: "第 {years} 保單年度之繼續率低於 70%。"
dv_breach_duty: "應以 D3 重新決定負債存續期間；如有增提準備金需要，應提報準備金補強計畫。"
dv_low_duty: "應提報合理性說明及相關改善措施，主管機關得依保險法第 149 條規定辦理。"
dv_waiver: "如係整體產業受外在因素導致之通案性現象，不在此限；是否屬之由精算人員判斷。"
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

# Filing rules
filing_rules: 送審規範檢核
rule: 檢核項目
outcome: 結果
rule_corridor: 死亡給付對保單價值準備金之最低比率
rule_article_119: 解約金不低於保單價值準備金之四分之三
rule_met: "檢核之 {cells} 個組合均符合"
rule_fails: "{cells} 個組合中有 {failing} 個不符合"
rule_exempt: 本商品不適用
rule_from: "{source}（{start} 起）"
rules_sampled: 商品設定未涵蓋全部投保年齡，僅就代表年齡檢核。
sex: 性別
policy_years: 保單年度
largest_shortfall: 最大不足額
worst_at: 發生於
age_and_year: "{age} 歲投保，第 {year} 年度"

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

# The yearly review
memorandum_title: "脫退率偏離程度年度檢視"
review_basis: "依新契約責任準備金利率自動調整精算公式第六點（人民幣保單為第七點），就 {day} 之保單資料辦理檢視（ratecli {version}）。"
cohorts_summary: "全部 {cohorts} 組（商品、發單年度及繳費期間）中，檢視對象 {reviewed} 組，其中應採取措施者 {actions} 組。"
outside_review: "非檢視對象而未達標準者 {count} 組，僅供參考。"
needs_action: "應採取措施者"
untested_duty: "屬檢視對象，惟缺少商品設定檔而無法檢視，請補齊。"
verdict_breach: "DV 超過 14%"
verdict_low: "繼續率低於 70%"
verdict_no_spec: "無商品設定檔"
verdict_too_young: "未滿 13 個月"
top_up_is: "應增提 {currency} {amount}：責任準備金 {reserve}，保費不足準備金 {deficiency}。"
top_up_if_as_filed: "若其後各年度脫退率同送審假設，D3 為 {d3}，適用級距 {bucket}，應增提 {currency} {amount}。"
cohort_title: "{year} 年發單，繳費期間：{ppp}"
all_periods: "全部"
amounts_in: "金額單位：{currency}。"
in_force_on: "{day} 有效契約"
all_in_twd: "合計（新臺幣）"
exchange_rates: "匯率（每單位折合新臺幣）：{rates}。"
no_reserve_from_2026: "115 年起發單之契約依 IFRS 17 提存準備金，本表僅計入其保單價值準備金及解約金。"
premium_share: "初年度保費占比"
largest_dv: "最大 DV"
reviewed: "檢視對象"
yes: "是"
no: "否"
contents: "目錄"
all_cohorts: "各組明細"
all_products: "各商品有效契約"
every_row: "保單資料筆數核對"
for_persistency: "繼續率統計"
for_valuation: "準備金評估"
all_rows: "合計"
total_policies: "件數"
total_paid_up: "其中：減額繳清"
total_extended_term: "其中：展期定期"
total_ended_with_payments_due: "其中：已終止而仍有給付"
total_without_reserve: "其中：未計責任準備金"
total_reserve: "責任準備金"
total_payments_due: "其中：終止後尚待給付"
total_deferred_premium: "遞延保費"
total_deficiency_reserve: "保費不足準備金"
total_extra_reserve: "其中：責任準備金"
total_total_top_up: "依 D3 增提數"
total_total_top_up_if_as_filed: "其後年度同送審假設之增提數"
total_extra_deficiency_reserve: "其中：保費不足準備金"
total_policy_value: "保單價值準備金"
total_cash_value: "解約金"
total_policy_loan: "保單借款"
total_lapsed: "停效而得復效之件數"
total_lapsed_cash_value: "其停效時解約金（不計入合計）"
reconciliation: "與公司數字核對"
gap_is: "差額為 ratecli 數字減公司數字，以商品幣別計。"
compared: "核對件數"
beyond_tolerance: "超出容許差額"
largest_gap: "最大差額"
tolerance: "容許差額"
agrees: "相符"
differs: "不符"
own_lacking: "{figure}：{count} 件僅有公司數字，無從核對。"
own_blank: "{figure}：{count} 件有效契約無公司數字。"
all_years: "全部"
own_figure: "公司"
our_figure: "本工具"
gap: "差額"
policy_id: "保單號碼"
largest_gaps: "差額最大之保單"
what_they_share: "不符之 {count} 件的共同點"
beyond_with_it: "不符件數"
compared_with_it: "同條件之核對件數"
nothing_shared: "檔案中無欄位可將其與相符之保單區分。"
trait_status: "契約狀態"
trait_payment_mode: "繳別"
trait_sex: "性別"
trait_ppp: "繳費期間"
trait_product: "商品"
trait_issue_age: "投保年齡"
trait_issue_year: "發單年度"
trait_policy_year: "保單年度"
trait_additions: "有增額繳清保額"
trait_policy_loan: "有保單借款"
trait_arrears: "有欠繳保費"
row_used: "已採用"
row_rejected: "資料有誤而剔除"
row_not_issued: "評估日後始發單"
row_ended: "評估日前已終止"
row_no_spec: "無商品設定檔"
row_past_term: "狀態為有效但保險期間已屆滿"
row_ran_out: "繳清或展期後之保障已屆滿"
row_nothing_bought: "已轉換，惟依商品設定當時無可購買之保障"
row_untested: "未滿 13 個月"
row_ended_early: "第 13 個月前身故、失能、撤銷或滿期"
with_term: "{ppp}（保險期間{term}）"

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

# Expenses and the profit test
from_expenses: "依給付及費用之現值計算"
expense_named: "費用：{name}"
per_premium: "總保費之 {amount}"
per_policy: "每件保單 {amount}"
per_sum_assured: "保險金額之 {amount}"
per_mean_in_force: "平均有效保額之 {amount}"
per_claim: "每件理賠 {amount}"
profit_test: "利潤測試"
profit_flows: "各年度利潤"
cell_with_ppp: "{cell}，{ppp}"
mean_of_mix: "銷售組合平均"
plain_figure: "{figure}"
by_year_from: "{figures}（見 {file}）"
earned_rate: "投資報酬率"
discount_rate: "風險貼現率"
morbidity: "發生率"
expenses: "費用"
group_acquisition: "新契約費用"
group_maintenance: "維持費用"
group_collection: "收費費用"
as_in_pricing: "同預定"
of_priced: "預定之 {figure}"
as_filed: "同預期脫退率"
as_below: "如下列"
of_below: "下列費用之 {figure}"
none: "無"
reserve_held: "提存之準備金"
statutory_of: "責任準備金及保費不足準備金（{name} 年利率）"
spot_curve: "即期利率曲線"
risk_adjustment: "風險調整"
of_outgo: "給付及費用現值之 {figure}"
sales_mix: "銷售組合"
npv: "利潤現值"
npv_change: "利潤現值變動"
profit_margin: "邊際利潤率"
irr: "內部報酬率"
break_even: "損益兩平年度"
csm_or_loss: "合約服務邊際（負數為虧損）"
best_estimate: "最佳估計"
change: "變動"
shock_earned_rate: "利率 {change} 個百分點"
shock_mortality_ratio: "死亡率 {change}%"
shock_morbidity_ratio: "發生率 {change}%"
shock_lapse: "脫退率 {change}%"
shock_expense_ratio: "費用 {change}%"
sensitivities_of: "敏感度測試（{cell}）"
premium_for: "邊際利潤率 {margin} 所需保費"
no_curve: "未提供即期利率曲線，故未計算合約服務邊際。"
cells_lose: "{cells} 個組合中有 {count} 個於發單時為虧損。"
no_cell_loses: "各組合於發單時均無虧損。"
mix_loses: "銷售組合整體於發單時為虧損；{cells} 個組合中有 {count} 個虧損。"
mix_has_csm: "銷售組合整體於發單時無虧損；{cells} 個組合中有 {count} 個虧損。"
no_irr: "首筆利潤非為虧損，或無任何利率使利潤現值為零時，不列內部報酬率。"
profit_scope: "本測試係依所列假設就發單時之保單為之，並非 IFRS 17 之會計處理。"
flow_premium: "保費"
flow_expenses: "費用"
flow_benefits: "保險給付"
flow_surrenders: "解約給付"
flow_interest: "利息"
flow_reserve_increase: "準備金增提"
flow_profit: "利潤"
flow_signature: "每件新契約利潤"
chart_signature: "各年度利潤（{cell}）"
chart_running_total: "累計利潤現值"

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

# Expenses at issue, reserves that are given, and the break-even volume
at_issue_premium: "首年度保費之 {amount}，於發單時支出"
at_issue_policy: "每件 {amount}，於發單時支出"
at_issue_sum_assured: "保險金額之 {amount}，於發單時支出"
holds_in_year: "第 {first} 年度：{figure}"
each_its_own: "逐年不同"
as_given: "依所給數值：{figures}"
fixed_cost: "商品固定成本"
break_even_volume: "損益兩平業務量"
break_even_policies: "損益兩平件數"
break_even_premium: "損益兩平之首年度保費"
no_break_even: "利潤現值不為正者，無損益兩平業務量。"
lower_irr: "使利潤現值為零之利率不只一個，所列為最高者，宜以利潤現值為準：{cells}。"

# The rules for a new product
new_product: "新商品"
new_product_rules: "新商品審查檢核表"
rules_as_of: "依{source}（{as_of} 版）各點檢核。"
rule_point: "{source}第 {point} 點（{as_of} 版）"
point: "點次"
must_be_met: "應符合事項"
for_the_actuary: "未如所列時須由精算人員判斷之事項"
rule_for_actuary: "{cells} 個組合中有 {failing} 個須由精算人員判斷"
not_approval: "通過檢核不代表獲得核准。條款文字及作業程序之規定未予檢核，第 {points} 點亦未檢核。利率變動型及分紅商品另須通過現金流量測試。"
missed_by_amount: "最大差額"
missed_by_rate: "最大差距"
missed_by_years: "不足年數"
missed_by_days: "超過日數"
rule_whole_life_name: "名稱冠以「終身」者，祝壽保險金不早於 95 歲給付"
rule_savings_term: "生存保險及生死合險之保險期間不低於五年"
rule_savings_term_at_limit: "保險期間非恰為五年（條文可作兩種解釋）"
rule_survival_single_premium: "附生存保險金者不採躉繳"
rule_survival_ratio: "生存保險金與身故保險金之比率平均不高於 20%"
rule_survival_without_cover: "給付生存保險金之年度均有身故保險金"
rule_surrender_charge: "前六年度各年解約費用率至少 1%"
rule_early_cash_bonus: "前六年度之增值回饋分享金不採現金給付或儲存生息"
rule_child_bonus: "無未滿 16 歲之被保險人（其增值回饋分享金應抵繳保險費）"
rule_waiting_period: "等待期間不超過 90 日"
rule_long_waiting_period: "無 31 至 90 日之等待期間（僅癌症及重大疾病保險得採）"
rule_unlimited_claims: "可重複給付之項目訂有給付限額（否則應有保費調整機制）"
rule_lapses_with_short_pay: "繳費期間未滿十年者不使用脫退率"
rule_annuity_deferral: "年金遞延期間至少六年"
rule_annuity_surrender_charge: "年金前六年度各年解約費用率至少 1%"
rule_discount_within_loading: "各保額級距之折扣率不超過附加費用率"
rule_single_premium: "躉繳總保費不大於最高身故保險金額"
rule_single_premium_some_years: "躉繳總保費不大於任一年度之身故保險金額"
rule_loading_not_negative: "附加費用率不為負"
rule_modal_factors: "採通用之繳別係數（否則應提具精算說明）"
about_waiting_period: "給付項目：{items}。"
about_long_waiting_period: "給付項目：{items}。"
about_unlimited_claims: "給付項目：{items}。"
at_sums_assured: "發生於保險金額：{items}。"
about_modal_factors: "不同之係數：{items}。"
lapse_comparison: "考慮與不考慮脫退率之保費比較（第 86 點）"
lapse_comparison_basis: "保險金額 {sum_assured} 之首年度年繳保費。考慮脫退率者同送審內容；不考慮脫退率者以保單價值準備金為解約金，給付及附加費用（率）不變。"
net_with_lapses: "純保費（考慮脫退率）"
gross_with_lapses: "總保費（考慮脫退率）"
net_without_lapses: "純保費（不考慮脫退率）"
gross_without_lapses: "總保費（不考慮脫退率）"
cash_value_when_paid: "繳費期滿解約金"
gross_change: "總保費增幅"
no_price_without_lapses: "未列數值之組合，於不考慮脫退率時無法求得足以支應給付之保費。"
disclosure_ratios: "揭露比率（解約金加計生存保險金對累計保費）"
disclosure_basis: "保證之解約金加計已領生存保險金，除以累計實繳保費，均按 {rate} 累積。年齡為 5、35、65 歲，或最接近之可投保年齡。"
year_number: "第 {year} 年"
holds_in_years: "第 {first} 至 {last} 年度：{figure}"

# Fans
fan_band: "{low}% 至 {high}%"
fan_mean: 平均數
fan_median: 中位數

# The cash-flow test
cash_flow_test: 現金流量測試
cf_fund: 繳費期間 {ppp}
cf_passes: 通過（{fund}）：第 {year} 保單年度末之 CTE65 為 {cte65}，大於零，差距為首年度保費之 {margin}。
cf_fails: 未通過（{fund}）：第 {year} 保單年度末之 CTE65 為 {cte65}，未大於零，差距為首年度保費之 {margin}。
cf_with_error: "{verdict}標準誤為 {error}。"
cf_basis: 幣別為 {currency}，按{policy}計算，未予折現。CTE65 為 {count} 組情境之盈餘中最低 35% 之平均數。
cf_per_policy: 每張保額 {size} 之新契約
cf_per_mix: 平均每張新契約
cf_not_regulators: 本測試之情境係以 Vasicek 模型產生，並非主管機關規定之情境。
cf_surplus: 盈餘
cf_lowest: 最低
cf_percentile: 第 {share} 百分位數
cf_mean: 平均數
cf_below_zero: 盈餘為負之情境占比
cf_borrowing: 須借款之情境數
cf_at_face: CTE65（債券以面額計）
cf_movements: 各項動態假設之影響
cf_as_tested: 本測試
cf_fixed_lapse: 改採送審脫退率
cf_fixed_declared_rate: 改採固定宣告利率
cf_fixed_dividend_multiple: 改採全額列示紅利
cf_fixed_all: 各項均固定
cf_cost: 動態假設之成本
cf_cause_lapse: "{fund}：改採送審脫退率即可通過。請檢視解約費用、債券年期，以及宣告利率跟隨市場之速度。"
cf_cause_declared_rate: "{fund}：改採固定宣告利率即可通過，可見宣告利率公式之回饋超過資產所能負擔。"
cf_cause_dividend_multiple: "{fund}：改採全額列示紅利即可通過，可見紅利公式之加發超過資產所能負擔。"
cf_cause_all: "{fund}：僅於各項均固定時可通過，可見係各項動態假設共同所致。"
cf_cause_none: "{fund}：各項均固定時仍未通過。於最差之情境，資產收益不足以支應保證給付、回饋及費用。"
cf_new_york: New York 7
cf_scenario: 情境
cf_scenarios: 情境
cf_yields: 殖利率
cf_new_york_1: 維持不變
cf_new_york_2: 每年上升 0.5%，共 10 年
cf_new_york_3: 每年上升 1%，5 年後回落
cf_new_york_4: 立即上升 3%
cf_new_york_5: 每年下降 0.5%，共 10 年
cf_new_york_6: 每年下降 1%，5 年後回升
cf_new_york_7: 立即下降 3%
cf_floored: 殖利率降幅以期初 5 年期殖利率之半為限
cf_not_floored: 殖利率降幅不設限
cf_others: 其他情境（不計入 CTE65）
cf_more_others: 其餘 {count} 組請見 `ratecli cashflow` 之 CSV 或 JSON。
cf_asset_mix: 各年度末之平均資產配置（市價）
cf_class: 資產類別
cf_share: 新錢配置
cf_earns: 收益
cf_bond: "{curve} {term} 年期殖利率加 {spread}，扣除違約成本 {default_cost} 及避險成本 {hedge_cost}"
cf_from_file: "{file} 共 {total} 組，取前 {count} 組"
cf_from_vasicek: Vasicek 模型 {count} 組：a = {a}、b = {b}、sigma = {sigma}，起始利率 {start_rate}，亂數種子 {seed}
cf_cells: 測試組合
book_yield: 帳面收益率
cf_fixed: 固定
cf_own_rate: 固定宣告利率
cf_dividend_multiple: 紅利倍數
cf_lapse_rate: 脫退率
cf_base_lapse: 送審脫退率
cf_claims: 死亡率及發生率
cf_reserve: 保單價值準備金，含增額繳清及儲存生息部分
cf_reading: 規定未明定測試標的，本工具解讀為現金及資產市價扣除準備金後之餘額。
cf_left_out: 未考慮債券提前贖回、未避險之匯率風險、資產再平衡、稅負及資本成本。
cf_tail: 最低 35%
cf_rest: 其餘（最高 1% 併為一組）
cf_chart_surplus: 第 {year} 年度末盈餘（{fund}）
cf_fitted_to: 依 {file} 估計
cf_warn_formula_left_out: 未設定 `{name}` 公式，惟規定要求其隨情境動態調整。
cf_warn_few_scenarios: CTE65 僅依 {count:,} 組情境計算，規定為 1,000 組。
cf_warn_no_expenses: 未計入任何費用。
cf_warn_verdict_differs_at_face: "{product}：債券改以面額計時，測試結果相反。"
cf_warn_verdict_within_error: "{product}：CTE65 與零之差距小於兩倍標準誤。"
cf_warn_illustrated_scale_fails: "{product}：採全額列示紅利時未通過，惟規定要求其亦須通過。"
cf_warn_fund_borrows: "{product}：{count:,} 組情境須借款，其時各公式係依借款利率計算。"
cf_warn_formula_never_moves: "{product}：`{name}` 於各情境均相同。"
cf_warn_return_unlikely: "{product}：{name} 之平均年報酬率為 {rate:.0%}。"
cf_warn_declared_rate_negative: "{product}：宣告利率最低降至 {rate:.2%}。"
cf_warn_no_lapse_shock: "{product}：首個不收取解約費用之保單年度，送審脫退率並未依規定提高。"
cf_warn_file: 讀取情境資料時出現警告，內容請以 `ratecli cashflow` 查看。
cf_one_year: 一年期
