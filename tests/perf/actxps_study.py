"""actxps_study.py POLICIES AS_OF: a policy-year lapse study in actxps, printed as JSON."""

import sys

import actxps
import polars as pl

policies = pl.read_csv(sys.argv[1], try_parse_dates=True)
# actxps fails on a study of two statuses, so they are made one.
policies = policies.with_columns(pl.col("status").replace("surrender", "lapse"))
exposed = actxps.ExposedDF.expose_py(
    policies,
    sys.argv[2],
    target_status="lapse",
    default_status="active",
    col_pol_num="policy_id",
    col_term_date="termination_date",
)
print(exposed.group_by("product", "pol_yr").exp_stats().data.write_json())
