"""duckdb_counts.py FILE DAY [ids]: the counts and premiums behind persistency, as one SQL query.

It checks nothing, unless `ids` is given. It then counts the distinct ids too, in the same reading of the file.
"""

import json
import sys

import duckdb

QUERY = """
with policies as {kept} (from read_csv($file)), grouped as (
    select product, year(issue_date) as issue_year, ppp, status in ('lapse', 'surrender') as lapsed,
        (date_sub('month', issue_date, $day::date) - 1) // 12 as reached,
        (date_sub('month', issue_date, coalesce(termination_date, $day::date)) - 1) // 12 as passed,
        count(*) as policies, sum(annual_premium) as premium
    from policies group by all
)
select product, issue_year, ppp::text, t, sum(policies), sum(policies * (passed >= t)::int),
    sum(policies * (lapsed and passed < t)::int),
    sum(premium * (passed >= t)::int), sum(premium * (lapsed and passed < t)::int){ids}
from grouped join range(1, 8) as tests(t) on reached >= t group by all
"""

IDS = ", any_value((select count(distinct (product, policy_id)) from policies))"

if __name__ == "__main__":
    query = QUERY.format(kept="materialized", ids=IDS) if sys.argv[3:] else QUERY.format(kept="", ids="")
    print(json.dumps(duckdb.execute(query, {"file": sys.argv[1], "day": sys.argv[2]}).fetchall()))
