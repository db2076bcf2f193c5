"""backtest_outlook.py USD_FOLDER EUR_FILE...: how often the outlook was the formula's final table.

USD_FOLDER holds FRED's DGS3MO, DGS5, DGS7, DGS10, DGS20 and CPIAUCSL. The EUR files are the ECB's AAA curve and HICP.
"""

import sys
from datetime import date
from pathlib import Path

from rate_cli import InputError, ReadOptions
from rate_cli.rates.benchmarks import MarketInputs, run_years
from rate_cli.rates.edition_loading import load_editions
from rate_cli.rates.outlook import compute_outlook
from rate_cli.rates.rate_table import Overrides
from rate_cli.reading.market.publishers import MARKET_SERIES
from rate_cli.reading.market.series import read_series


def backtest(currency, paths, years, figures):
    files, editions = read_series(paths, {}, MARKET_SERIES, currency, ReadOptions()), load_editions()
    scores, last, refused = {"December": [], "March": []}, None, []
    for year in years:
        overrides = Overrides.parse(currency, figures, previous=last and [float(rate) for rate in last])
        try:
            inputs = MarketInputs(files, currency, editions, overrides)
            final = run_years(inputs, range(year, year + 1)).table.long_pay
        except InputError:
            refused.append(year)
            last = None
            continue
        for month, day in (("December", date(year - 2, 12, 31)), ("March", date(year - 1, 3, 31))) if last else ():
            try:
                seen = compute_outlook(inputs, day, None, 2000, 1)
            except InputError:
                refused.append(f"{month} for {year}")
                continue
            likeliest, chance = seen.outcomes[0]
            scores[month].append((likeliest == final, seen.flat.long_pay == final, chance))
        last = final
    for month, found in scores.items():
        likeliest, flat, chance = map(sum, zip(*found, strict=True))
        print(f"| {currency} {years[1]}-{years[-1]} | {month} | {len(found)} | {likeliest} | {flat} | {chance:.1f} |")
    if refused:
        print(f"{currency}: no table for {refused}", file=sys.stderr)


if __name__ == "__main__":
    print("| Tables | Standing in | Years | Likeliest was right | Yields staying was right | Likeliest expected |")
    print("|---|---|--:|--:|--:|--:|")
    names = ("DGS3MO", "DGS5", "DGS7", "DGS10", "DGS20", "CPIAUCSL")
    backtest("USD", [Path(sys.argv[1]) / f"{name}.csv" for name in names], range(1996, 2027), {})
    backtest("EUR", sys.argv[2:], range(2007, 2028), {"b": "1.6%"})
