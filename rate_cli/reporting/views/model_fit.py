"""`fit`: each test's result, and the choice that it led to."""

from collections.abc import Iterator
from dataclasses import asdict

from rate_cli.reporting.printing.screen import Screen
from rate_cli.reporting.printing.view import Record, View
from rate_cli.scenarios.fit_economy import EconomyFit
from rate_cli.scenarios.fit_lapses import LARGEST_AR, LapseFit, ScoreFit
from rate_cli.scenarios.fitting import ModelFit
from rate_cli.scenarios.model import VARIABLES
from rate_cli.scenarios.model_file import model_document
from rate_cli.units import figure, percent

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
    for number, score in enumerate(fit.lapses.scores if fit.lapses else (), 1):
        for name, p_value in {"adf": score.adf_p_value, **score.economy_p_values}.items():
            yield {"test": name, "subject": f"component {number}", "p_value": p_value}


def _draw_economy(screen: Screen, fit: EconomyFit) -> None:
    screen.heading(f"Unit roots, {fit.years[0]} to {fit.years[-1]}: ADF p-values")
    forms = [f"{'Changes' if test.differenced else 'Levels'}\n{test.form}" for test in fit.adf[:6]]
    rows = [
        [name, *(figure(test.p_value, 3) for test in fit.adf if test.series == name), f"I({order})"]
        for name, order in fit.orders.items()
    ]
    screen.table(["Series", *forms, "Order"], rows)
    screen.heading("Lags")
    screen.table(["Lags", "AIC", "BIC"], [[str(c.lags), figure(c.aic, 3), figure(c.bic, 3)] for c in fit.lag_choices])
    aic, bic = (min(fit.lag_choices, key=lambda choice: getattr(choice, name)).lags for name in ("aic", "bic"))
    screen.say(f"AIC picks {aic} and BIC {bic}. The model has {fit.lags}.")
    if fit.lags == 1:
        screen.say(
            "One lag in levels leaves no lagged difference. "
            "The bundled models have one: for that form, give --lags 2 --rank 1."
        )
    screen.heading("Cointegration")
    if fit.johansen:
        rows = [[f"<= {test.rank}", *map(figure, list(asdict(test).values())[1:])] for test in fit.johansen]
        screen.table(["Rank", "Trace", "5% point", "Max eigenvalue", "5% point"], rows)
    else:
        screen.say("All three series are stationary, so no test is needed.")
    economy = fit.economy
    screen.say(
        f"With rank {fit.rank}, the model is {_FORMS[economy.form]}. Its largest root is {economy.largest_root:.3f}."
    )
    for number, (*weights, constant) in enumerate(economy.relations, 1):
        terms = " ".join(
            f"{weight:+.4f} {name}" for weight, name in zip(weights, VARIABLES, strict=True) if abs(weight) > 1e-9
        )
        screen.say(f"z{number} = {terms} {constant:+.4f}")
    relations = [f"z{number + 1}" for number in range(fit.rank)]
    lagged = [f"d{symbol}-{lag + 1}" for lag in range(len(economy.short_run)) for symbol in "Urp"]
    rows = [
        [
            name,
            *(
                figure(w, 4)
                for w in (*economy.adjustment[i], *economy.short_run[:, i].ravel(), economy.covariance[i, i] ** 0.5)
            ),
        ]
        for i, name in enumerate(VARIABLES)
    ]
    screen.table(["Change in", *relations, *lagged, "Shock sd"], rows)


def _draw_lapses(screen: Screen, fit: LapseFit) -> None:
    screen.heading(f"Lapses, {fit.years[0]} to {fit.years[-1]}")
    explained = percent(sum(score.share for score in fit.scores), 1)
    screen.say(f"{len(fit.scores)} of {fit.model.years} components explain {explained}.")
    screen.say(
        f"BIC picks each ARMA order, up to ({LARGEST_AR}, {fit.max_ma}) as the years allow. --max-ma sets the second."
    )
    rows = []
    for number, score in enumerate(fit.scores, 1):
        part = score.component
        terms = [
            f"{kind}{lag} {w:.3f}" for kind, by_lag in (("AR", part.ar), ("MA", part.ma)) for lag, w in by_lag.items()
        ]
        terms += [f"{name} {w:.3f} (p {score.economy_p_values[name]:.3f})" for name, w in part.economy.items()]
        fitted_on = "changes" if part.differenced else "levels"
        rows.append(
            [
                f"PC{number}",
                percent(score.share, 1),
                figure(score.adf_p_value, 3),
                fitted_on,
                figure(part.sigma, 3),
                ", ".join(terms) or "noise",
            ]
        )
    screen.table(["", "Share", "ADF p", "Fitted on", "Sigma", "Terms"], rows, text=(0, 5))


def view(fit: ModelFit) -> View:
    def draw(screen: Screen) -> None:
        _draw_economy(screen, fit.economy)
        if fit.lapses:
            _draw_lapses(screen, fit.lapses)
        else:
            screen.say("No lapse table was given, so the model is of the economy alone.")

    return View(
        lambda: _document(fit),
        lambda: _rows(fit),
        draw,
        fit.warnings,
        ("test", "subject", "statistic", "p_value", "critical"),
    )
