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
