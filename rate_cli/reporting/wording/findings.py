"""The reasons for a product's rate, and what a lapse review requires, as sentences."""

from collections.abc import Iterable

from rate_cli.experience.assessment import HIGH_MULTIPLE, Assessment
from rate_cli.experience.deviation import Deviation, DvRow
from rate_cli.experience.results import OptionResult
from rate_cli.filing.margins import LARGEST_MULTIPLE
from rate_cli.filing.product_filing import LAST_TABLE_YEAR
from rate_cli.filing.product_rate import ProductRate
from rate_cli.filing.protection import most_uplift, uplift_at
from rate_cli.products.clauses import OWN_RESERVE_RULE_KINDS
from rate_cli.rates.buckets import BUCKET_EDGES, BUCKETS, ROWS
from rate_cli.rates.edition_file import CURRENT_UPLIFT
from rate_cli.rates.editions import Edition
from rate_cli.reporting.wording.words import Words
from rate_cli.units import figure, percent
from rate_cli.valuation.cells import REPRESENTATIVE_AGES


def rate_text(rate: ProductRate, words: Words) -> str:
    bands = rate.by_age
    if len(bands) == 1:
        return percent(bands[0].rate)
    return words.listed(words("rate_at_ages", rate=percent(b.rate), low=b.from_age, high=b.to_age) for b in bands)


def table_name(edition: Edition, words: Words) -> str:
    return words(f"table_{edition.status}", name=edition.name)


def edition_caveats(editions: Iterable[Edition], words: Words) -> list[str]:
    """A sentence for each that is only reported."""
    return list(
        dict.fromkeys(words("edition_reported", name=e.name, currency=e.currency) for e in editions if e.reported)
    )


def rate_reasons(result: OptionResult, words: Words) -> list[str]:
    durations, spec = result.durations, result.filing.spec
    rule = "d_exempt" if result.filing.exemption else "d_is_d1" if durations.chosen == "D1" else "d_is_d2"
    reasons = [words(rule, gap=figure(durations.d1 - durations.d2, 4), bucket=BUCKETS[durations.bucket])]
    reasons += _exemption_reasons(result, words)
    for band in result.rate.bands:
        parts = [
            words(
                "band",
                low=band.from_age,
                high=band.to_age,
                row=ROWS[band.row],
                table=table_name(result.edition, words),
                rate=percent(band.table_rate),
            )
        ]
        parts += [words("band_uplift", uplift=percent(band.uplift))] if band.uplift else []
        if band.uplift < float(uplift_at(spec, result.durations.option, band.from_age, CURRENT_UPLIFT)):
            parts.append(words("band_uplift_limited", uplift=percent(band.uplift)))
        parts += [words("band_capped", rate=percent(band.rate))] if band.capped else []
        reasons.append(" ".join(parts))
    if result.rate.payout is not None:
        key = "payout" if spec.kind == "annuity" else "payout_account" if spec.account else "payout_type_a"
        reasons.append(words(key, rate=percent(result.rate.payout)))
    if spec.kind in OWN_RESERVE_RULE_KINDS:
        reasons.append(words("own_rules"))
    if spec.designed and spec.designed > LAST_TABLE_YEAR:
        reasons.append(words("rate_probably_ended"))
    used = [result.filing.priced.cells.each[row].age for row in durations.rows[: len(REPRESENTATIVE_AGES)]]
    if moved := [f"{age} -> {to}" for age, to in zip(REPRESENTATIVE_AGES, used, strict=True) if age != to]:
        reasons.append(words("ages_moved", moves=", ".join(moved)))
    if used[1] != REPRESENTATIVE_AGES[1]:
        reasons.append(words("age_35_moved"))
    return reasons


def _exemption_reasons(result: OptionResult, words: Words) -> list[str]:
    """Return what the product's benefits and its year of design mean for the D1 - D2 test."""
    spec, protection, option = result.filing.spec, result.filing.protection, result.durations.option
    reasons = []
    if protection.applies:
        reasons.append(words("protection_claimed" if protection.warnings else "protection_applies"))
    elif protection.meets:
        reasons.append(words("protection_declined"))
    if protection.applies and not spec.specified_protection:
        most = most_uplift(spec, option, option.issue_ages[-1], result.edition.uplift)
        reasons.append(words("uplift_unclaimed", uplift=percent(most)))
    if result.filing.exemption == "designed_before_2018":
        reasons.append(words("designed_before_2018", year=spec.designed))
    return reasons


def margin_lines(result: OptionResult, words: Words) -> list[str]:
    margin, bucket = result.margin, result.durations.bucket
    lines = []
    if margin.to_lower_bucket is not None:
        lines.append(words("margin_lower", years=figure(margin.to_lower_bucket, 4), edge=BUCKET_EDGES[bucket - 1]))
    if margin.to_upper_bucket is not None:
        lines.append(words("margin_upper", years=figure(margin.to_upper_bucket, 4), edge=BUCKET_EDGES[bucket]))
    if margin.to_limit is not None:
        key = "limit_under" if result.durations.chosen == "D1" else "limit_over"
        lines.append(words(key, years=figure(abs(margin.to_limit), 4)))
    for trigger in filter(None, (margin.more_lapses, margin.fewer_lapses)):
        lines.append(words("lapse_trigger", multiple=figure(trigger.multiple, 3), rate=rate_text(trigger.rate, words)))
    if not margin.more_lapses and not margin.fewer_lapses:
        lines.append(words("no_lapse_trigger", most=LARGEST_MULTIPLE))
    return lines


def _years(rows: list[DvRow]) -> str:
    return ", ".join(map(str, sorted({row.policy_year for row in rows})))


def deviation_lines(deviation: Deviation, words: Words) -> list[str]:
    breaches = [row for row in deviation.rows if row.breach]
    low = [row for row in deviation.rows if row.low_persistency]
    lines = [words("dv_breach", years=_years(breaches))] if breaches else []
    lines += [words("dv_low", years=_years(low))] if low else []
    if deviation.exemption:
        return [*lines, words("dv_exempt", reason=words(f"exempt_{deviation.exemption}"))]
    if not lines:
        return [words("dv_undecided" if any(warning.bars_pass for warning in deviation.warnings) else "dv_passes")]
    lines += [words("dv_breach_duty")] if breaches else []
    lines += [words("dv_low_duty")] if low else []
    return [*lines, words("dv_waiver"), words("dv_probably_ended")]


def d3_outcome(assessment: Assessment, words: Words) -> str:
    facts = {
        "d3": figure(assessment.d3, 4),
        "old_bucket": BUCKETS[assessment.durations.bucket],
        "bucket": BUCKETS[assessment.bucket],
        "year": assessment.issue_year,
    }
    if not assessment.applies:
        return words("d3_information", **facts)
    if not assessment.outcomes:
        return words("d3_no_edition" if assessment.rate_falls is None else "d3_same_bucket", **facts)
    sentences = [words("d3_bucket", **facts)]
    sentences += [
        words(
            "d3_falls" if outcome.rate_falls else "d3_stays",
            table=table_name(outcome.edition, words),
            old=rate_text(outcome.old_rate, words),
            new=rate_text(outcome.new_rate, words),
        )
        for outcome in assessment.outcomes
    ]
    if assessment.unjudged_until:
        sentences.append(words("d3_part_of_year", start=assessment.unjudged_until, **facts))
    sentences += [] if assessment.deviation.cohort.issue_year else [words("d3_year_assumed", **facts)]
    return _paragraph(sentences)


def lapse_method(assessment: Assessment, words: Words) -> str:
    basis, later = words(f"basis_{assessment.basis}"), words(f"later_{assessment.later_rule}")
    sentences = [words("lapse_method", basis=basis, later=later)]
    if assessment.multiple is not None:
        key = "lapse_multiple_high" if assessment.multiple_is_high else "lapse_multiple"
        sentences.append(words(key, multiple=figure(assessment.multiple), limit=HIGH_MULTIPLE))
    if assessment.scaled_to_certainty:
        sentences.append(words("lapse_certain"))
    rows, rates = assessment.durations.rows, assessment.lapse_rates
    if ((rates[rows] != rates[assessment.listed_row]) & assessment.filing.priced.projection.may_lapse[rows]).any():
        sentences.append(words("lapse_by_cell"))
    return _paragraph(sentences)


def _paragraph(sentences: list[str]) -> str:
    """Chinese sets no space after a full stop."""
    return " ".join(sentences).replace("。 ", "。")
