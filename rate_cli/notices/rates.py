"""Warnings about editions, the formula and market data."""

from rate_cli.notices.kind import Kind

NOT_LAW = "There is no edition for this year: this is the formula's result, not the law."
_OVERRULE = " --series {series}=FILE:COLUMN overrules this."

KINDS: dict[str, Kind] = {
    "b_sample_gaps": Kind("{series} has no value for {months}, so b is fitted without the steps to and from them."),
    "b_sample_short": Kind("b rests on only {months} months, from {first} to {last}, so it is a weak estimate."),
    "b_sample_stale": Kind("b for {year} rests on a sample that stops at {month}."),
    "cpi_months_missing": Kind("Inflation for {years} rests on part of a year: a month is missing."),
    "cpi_years_missing": Kind("CPI for {year} averages {count} years, not {wanted}: it lacks {absent}."),
    "edition_lacks_figures": Kind("{edition}: {currency} lacks {figures}, so only its {status} table is shown."),
    "edition_reported": Kind(
        "The {currency} rates of {edition} are reported, not taken from the regulator's own table,"
        " so confirm them before you file."
    ),
    "figures_borrowed": Kind(
        "For {year}, these are borrowed from the {edition} edition and are not from the files: {figures}."
    ),
    "file_has_no_table": Kind(
        "{file} is not used: {cause}.", in_files="{file} is not used: no dated table can be read in it."
    ),
    "file_unused": Kind("{file} is not used: {reason}"),
    "held_against_formula": Kind("{year} is held against the formula's {last_year}, which is not the published table."),
    "history_reported": Kind(
        "Reported rates are not taken from the regulator's own tables, so confirm them before you file."
    ),
    "month_thin": Kind("{series} is not quoted every day, and has only {count} days in {month}. Its mean uses those."),
    "no_edition": Kind("{currency} {year}: " + NOT_LAW),
    "nothing_held": Kind("The table for {year} is {state}, so nothing is held. Give --previous or --since."),
    "rate_negative": Kind("{currency}: a negative rate is shown as computed; the rule sets no floor for it."),
    "series_stops_early": Kind("{series} stops at {last}, before the window ends on {end}."),
    "series_zero": Kind(
        "{series} is zero {when}, and is used as zero. If zero stands for no value, clear those cells."
    ),
    "short_rate_not_positive": Kind("{currency}: the short rate X is not above zero, so W' is taken as 1."),
    "source_fills_months": Kind("{series} is from {column} only in the months for which no file has daily values."),
    "source_not_recognised": Kind(
        "{series} is from {kept}, not {left}, which is not recognised as the same thing." + _OVERRULE
    ),
    "source_set_aside": Kind("{series} is from {kept}, not {left}: {reason}." + _OVERRULE),
    "source_unusual": Kind("{series} from {column} is {measure}."),
    "y_negative": Kind("{currency}: Y is below zero, so W' is taken as 0."),
    "zero_left_out": Kind(
        "{series} is zero {when}, between rates that are far from zero. That is taken for no value, and b is fitted"
        " without it."
    ),
}
