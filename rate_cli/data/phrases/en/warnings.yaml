# The warnings of a run
run_warnings: Warnings
