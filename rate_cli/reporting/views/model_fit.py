"""`fit`: each test's result, and the choice that it led to."""

from collections.abc import Iterator
from dataclasses import asdict
from operator import attrgetter

from rate_cli.reporting.description import (
    Column,
    Parts,
    Record,
    Records,
    Row,
    Section,
    Table,
    View,
    number,
    rate,
    text,
)
from rate_cli.scenarios.fit_economy import EconomyFit
from rate_cli.scenarios.fit_lapses import LARGEST_AR, LapseFit, ScoreFit
from rate_cli.scenarios.fitting import ModelFit
from rate_cli.scenarios.model import VARIABLES
from rate_cli.scenarios.model_file import model_document
from rate_cli.units import percent

_FORMS = {
    "error_correction": "an error-correction model",
    "var_in_levels": "a VAR in levels",
    "var_in_differences": "a VAR in differences",
}


def _score_record(score: ScoreFit) -> Record:
    return {key: value for key, value in vars(score).items() if key != "component"} | {
        "differenced": score.component.differenced
    }


def _document(fit: ModelFit) -> Record:
    economy = fit.economy
    return {
        "from_year": economy.years[0],
        "to_year": economy.years[-1],
        "adf": list(map(asdict, economy.adf)),
        "orders": economy.orders,
        "lag_choices": list(map(asdict, economy.lag_choices)),
        "lags": economy.lags,
        "johansen": list(map(asdict, economy.johansen)),
        "rank": economy.rank,
        "scores": list(map(_score_record, fit.lapses.scores)) if fit.lapses else [],
        "model": model_document(fit.model),
    }


def _rows(fit: ModelFit) -> Iterator[Record]:
    for adf in fit.economy.adf:
        subject = f"{adf.series}, {'differences' if adf.differenced else 'levels'}, {adf.form}"
        yield {"test": "adf", "subject": subject, "statistic": adf.statistic, "p_value": adf.p_value}
    for choice in fit.economy.lag_choices:
        for name in ("aic", "bic"):
            yield {"test": name, "subject": f"{choice.lags} lags", "statistic": getattr(choice, name)}
    for test in fit.economy.johansen:
        for name in ("trace", "max_eigenvalue"):
            critical = getattr(test, f"{name}_critical")
            yield {"test": name, "subject": f"rank {test.rank}", "statistic": getattr(test, name), "critical": critical}
    for order, score in enumerate(fit.lapses.scores if fit.lapses else (), 1):
        for name, p_value in {"adf": score.adf_p_value, **score.economy_p_values}.items():
            yield {"test": name, "subject": f"component {order}", "p_value": p_value}


def _unit_roots(fit: EconomyFit) -> Table:
    tests = {name: [test for test in fit.adf if test.series == name] for name in fit.orders}
    forms = [number(f"{'Changes' if test.differenced else 'Levels'}\n{test.form}", 3) for test in tests[VARIABLES[0]]]
    rows: list[Row] = [
        [name, *(test.p_value for test in tests[name]), f"I({order})"] for name, order in fit.orders.items()
    ]
    return Table([text("Series"), *forms, Column("Order")], rows)


def _lags(fit: EconomyFit) -> Parts:
    yield Table([text("Lags"), number("AIC", 3), number("BIC", 3)], ((c.lags, c.aic, c.bic) for c in fit.lag_choices))
    aic, bic = (min(fit.lag_choices, key=attrgetter(name)).lags for name in ("aic", "bic"))
    yield f"AIC picks {aic} and BIC {bic}. The model has {fit.lags}."
    if fit.lags == 1:
        yield (
            "One lag in levels leaves no lagged difference. "
            "The bundled models have one: for that form, give --lags 2 --rank 1."
        )


def _cointegration(fit: EconomyFit) -> Parts:
    economy = fit.economy
    if fit.johansen:
        yield Table(
            [text("Rank"), *map(number, ("Trace", "5% point", "Max eigenvalue", "5% point"))],
            (
                (f"<= {t.rank}", t.trace, t.trace_critical, t.max_eigenvalue, t.max_eigenvalue_critical)
                for t in fit.johansen
            ),
        )
    else:
        yield "All three series are stationary, so no test is needed."
    yield f"With rank {fit.rank}, the model is {_FORMS[economy.form]}. Its largest root is {economy.largest_root:.3f}."
    for order, (*weights, constant) in enumerate(economy.relations, 1):
        terms = [f"{weight:+.4f} {name}" for weight, name in zip(weights, VARIABLES, strict=True) if abs(weight) > 1e-9]
        yield f"z{order} = {' '.join(terms)} {constant:+.4f}"
    relations = [f"z{order + 1}" for order in range(fit.rank)]
    lagged = [f"d{symbol}-{lag + 1}" for lag in range(len(economy.short_run)) for symbol in "Urp"]
    yield Table(
        [text("Change in"), *(number(title, 4) for title in (*relations, *lagged, "Shock sd"))],
        (
            [name, *economy.adjustment[i], *economy.short_run[:, i].ravel(), economy.covariance[i, i] ** 0.5]
            for i, name in enumerate(VARIABLES)
        ),
    )


def _lapses(fit: LapseFit) -> Parts:
    explained = percent(sum(score.share for score in fit.scores), 1)
    yield f"{len(fit.scores)} of {fit.model.years} components explain {explained}."
    yield f"BIC picks each ARMA order, up to ({LARGEST_AR}, {fit.max_ma}) as the years allow. --max-ma sets the second."
    rows: list[Row] = []
    for order, score in enumerate(fit.scores, 1):
        part = score.component
        terms = [f"AR{lag} {w:.3f}" for lag, w in part.ar.items()] + [f"MA{lag} {w:.3f}" for lag, w in part.ma.items()]
        terms += [f"{name} {w:.3f} (p {score.economy_p_values[name]:.3f})" for name, w in part.economy.items()]
        fitted_on = "changes" if part.differenced else "levels"
        rows.append([f"PC{order}", score.share, score.adf_p_value, fitted_on, part.sigma, ", ".join(terms) or "noise"])
    columns = [text(""), rate("Share", 1), number("ADF p", 3), Column("Fitted on"), number("Sigma", 3), text("Terms")]
    yield Table(columns, rows)


def view(fit: ModelFit) -> View:
    economy, lapses = fit.economy, fit.lapses

    def parts() -> Parts:
        yield Section(f"Unit roots, {economy.years[0]} to {economy.years[-1]}: ADF p-values", [_unit_roots(economy)])
        yield Section("Lags", _lags(economy))
        yield Section("Cointegration", _cointegration(economy))
        if lapses:
            yield Section(f"Lapses, {lapses.years[0]} to {lapses.years[-1]}", _lapses(lapses))
        else:
            yield "No lapse table was given, so the model is of the economy alone."

    records = Records(lambda: _rows(fit), {}, ("test", "subject", "statistic", "p_value", "critical"))
    return View("The fitted model", parts, lambda: _document(fit), records, fit.warnings)
