"""duckdb_counts.py FILE DAY: the counts and premiums behind persistency, as one SQL query with no checks."""

import json
import sys

import duckdb

QUERY = """
with grouped as (
    select product, year(issue_date) as issue_year, ppp, status in ('lapse', 'surrender') as lapsed,
        (date_sub('month', issue_date, $day::date) - 1) // 12 as reached,
        (date_sub('month', issue_date, coalesce(termination_date, $day::date)) - 1) // 12 as passed,
        count(*) as policies, sum(annual_premium) as premium
    from read_csv($file) group by all
)
select product, issue_year, ppp::text, t, sum(policies), sum(policies * (passed >= t)::int),
    sum(policies * (lapsed and passed < t)::int),
    sum(premium * (passed >= t)::int), sum(premium * (lapsed and passed < t)::int)
from grouped join range(1, 8) as tests(t) on reached >= t group by all
"""

if __name__ == "__main__":
    print(json.dumps(duckdb.execute(QUERY, {"file": sys.argv[1], "day": sys.argv[2]}).fetchall()))
