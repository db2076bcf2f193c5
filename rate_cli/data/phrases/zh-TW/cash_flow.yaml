# Fans
fan_band: "{low}% 至 {high}%"
fan_mean: 平均數
fan_median: 中位數

# The cash-flow test
cash_flow_test: 現金流量測試
cf_fund: 繳費期間 {ppp}
cf_passed: 通過（{fund}）：第 {year} 保單年度末之 CTE65 為 {cte65}，大於零，差距為首年度保費之 {margin}。
cf_failed: 未通過（{fund}）：第 {year} 保單年度末之 CTE65 為 {cte65}，未大於零，差距為首年度保費之 {margin}。
cf_undecided: 無法判定（{fund}）：第 {year} 保單年度末之 CTE65 為 {cte65}，大於零，差距為首年度保費之 {margin}，惟測試尚不完整。
cf_as_illustrated: "{verdict}此為採全額列示紅利之結果；依紅利公式計算之 CTE65 為 {cte65}。"
cf_with_new_york: "{verdict}New York 7 中有 {count} 組情境之期末盈餘為負。"
cf_with_others: "{verdict}其他情境中有 {count} 組之期末盈餘為負。"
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
cf_cause_illustrated: "{fund}：採全額列示紅利時未通過，惟規定要求其亦須通過，可見列示之紅利超過資產所能負擔。"
cf_cause_all: "{fund}：僅於各項均固定時可通過，可見係各項動態假設共同所致。"
cf_cause_none: "{fund}：各項均固定時仍未通過。於最差之情境，資產收益不足以支應保證給付、回饋及費用。"
cf_new_york: New York 7
cf_scenario: 情境
cf_scenarios: 情境
cf_yields: 殖利率
cf_new_york_1: 維持不變
cf_new_york_2: 每年上升 0.5%，共 10 年
cf_new_york_3: 每年上升 1%，5 年後回落
cf_new_york_4: 首期保費投資後即上升 3%
cf_new_york_5: 每年下降 0.5%，共 10 年
cf_new_york_6: 每年下降 1%，5 年後回升
cf_new_york_7: 首期保費投資後即下降 3%
cf_floored: 殖利率降幅以期初 5 年期殖利率之半為限
cf_not_floored: 殖利率降幅不設限
cf_others: 其他情境（不計入 CTE65）
cf_more_others: 其餘 {count} 組請見 `ratecli cashflow` 之 CSV 或 JSON。
cf_asset_mix: 各年度末之平均資產配置（市價）
cf_class: 資產類別
cf_share: 新錢配置
cf_earns: 收益
cf_bond: "{curve} {term} 年期殖利率加 {spread}，扣除違約成本 {default_cost} 及避險成本 {hedge_cost}"
cf_volatility: 波動度 {rate}
cf_hedged: 扣除避險成本 {rate}
cf_drawn: 報酬率之亂數種子 {seed}
cf_from_file: "{file} 共 {total} 組，計入 {count} 組"
cf_from_vasicek: Vasicek 模型 {count} 組：a = {a}、b = {b}、sigma = {sigma}，起始利率 {start_rate}，亂數種子 {seed}
cf_cells: 測試組合
book_yield: 帳面收益率
cf_fixed: 固定
cf_own_rate: 固定宣告利率
cf_dividend_multiple: 紅利倍數
cf_lapse_rate: 脫退率
cf_base_lapse: 送審脫退率
cf_claims: 死亡率及發生率
cf_reserve: 保單價值準備金，含增額繳清及儲存生息部分；含終期紅利之解約給付總額較高時，以該金額為準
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
cf_warn_failure_within_error: "{product}：未通過，惟 CTE65 與零之差距小於兩倍標準誤。"
cf_warn_formula_unused: "{product}：`{name}` 公式於本商品無適用對象，未予採用。"
cf_warn_hedge_cost_low: "{product}：{name} 之避險成本為 {cost:.2%}，而兩幣別一年期殖利率之利差為 {gap:.2%}。"
cf_warn_return_riskless: "{product}：{name} 之報酬率高於期初各年期殖利率，且波動度為零。"
cf_warn_fund_borrows: "{product}：{count:,} 組情境須借款，其時各公式係依借款利率計算。"
cf_warn_formula_never_moves: "{product}：`{name}` 於各情境均相同。"
cf_warn_return_unlikely: "{product}：{name} 之平均年報酬率為 {rate:.0%}。"
cf_warn_declared_rate_negative: "{product}：宣告利率最低降至 {rate:.2%}。"
cf_warn_no_lapse_shock: "{product}：首個不收取解約費用之保單年度，測試所用之脫退率並未依規定提高。"
cf_warn_file: 讀取情境資料時出現警告，內容請以 `ratecli cashflow` 查看。
cf_one_year: 一年期
