"""A ledger's further columns. All figures are made up."""

from support import advised, as_csv, refusal, write


def test_a_misspelt_rate_is_not_passed_over():
    ledger = ["member,month,contribution,guaranteed_rate,declard_rate", "A,2025-01,1000,1%,3%"]
    message = " ".join(refusal("pension", "value", write("l.csv", ledger)).split())
    right = write("right.csv", [ledger[0].replace("declard", "declared"), ledger[1]])
    assert as_csv("pension", "value", "l.csv", *advised(message)) == as_csv("pension", "value", right)
