"""Warnings about options and outputs."""

from rate_cli.notices.kind import Kind

KINDS: dict[str, Kind] = {
    "bare_amount": Kind("{flag}: {number:g} is read as an amount, not as {number:g}%. {hint}"),
    "bare_ratio": Kind("{flag}: {number:g} is read as {percent:g}%. If that is meant, write {percent:g}%. {hint}"),
    "fails_cash_flow": Kind("{product} fails the cash-flow test."),
    "format_against_suffix": Kind("{path} holds {held}, as --format asks, though its name says otherwise."),
    "loss_at_issue": Kind("{product} has a loss at issue."),
    "no_cash_flow_test": Kind("{product} has no `cash_flow_test`, so the pack has none for it."),
    "no_disclosure": Kind("{product} is no long-term life policy, so it has no disclosure ratios."),
    "no_font": Kind(
        "{path} shows boxes for characters that no installed font has."
        " Install Noto Sans CJK TC, or end the name in .svg."
    ),
}
