# The warnings of a run
run_warnings: 警示事項（英文）
