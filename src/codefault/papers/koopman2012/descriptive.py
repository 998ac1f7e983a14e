"""Figures 2 and 3: the counts and the macro series, before any model."""

import pandas as pd

from codefault.papers.koopman2012.drawing import draw_over_time, over_time, shading_note
from codefault.papers.koopman2012.stored import Sample
from codefault.report.figure import Canvas, Figure
from codefault.report.numbers import number, percent
from codefault.report.plots import panels
from codefault.report.wording import sentences

MOST_SERIES = 24


def figure2(sample: Sample, timeline: pd.DataFrame) -> Figure:
    cells, rate = sample.cells, sample.rate(sample.defaults)
    totals = {
        "defaults": sample.defaults.sum(axis="columns").to_numpy(),
        "at_risk": sample.at_risk.sum(axis="columns").to_numpy(),
        "rate": rate,
    }
    groups = sample.groups if len(sample.groups) > 1 else []
    ratings = sample.ratings if groups or len(sample.ratings) > 1 else []
    for rating in ratings:
        rated = cells["rating"] == rating
        totals[f"rate: {rating}"] = sample.rate(sample.defaults, rated)
        for group in groups:
            chosen = rated & (cells["group"] == group)
            totals[f"rate: {rating} / {group}"] = sample.rate(sample.defaults, chosen)
    data = timeline.join(pd.DataFrame(totals))

    def draw(data: pd.DataFrame) -> Canvas:
        canvas, axes = panels(3 + len(ratings), height=1.6)
        draw_over_time(axes[0], data, {"defaults": ""}, "Defaults")
        draw_over_time(axes[1], data, {"at_risk": ""}, "Firms at risk")
        draw_over_time(axes[2], data, {"rate": ""}, "Default rate, all firms (%)", 100)
        for axis, rating in zip(axes[3:], ratings, strict=True):
            for group in groups:
                fractions = 100 * data[f"rate: {rating} / {group}"]
                axis.plot(fractions[fractions > 0], ".", color="#0072B2", markersize=1.8)
            title = "By industry" if len(ratings) == 1 else f"Rated {rating}"
            draw_over_time(axis, data, {f"rate: {rating}": ""}, f"{title} (%)", 100)
        return canvas

    return Figure(
        caption="Clustering in the default data",
        data=data,
        origin=sample.origin,
        draw=draw,
        note=sentences(
            f"Defaults and default rates are those of one {sample.frequency}.",
            "Dots are the default fractions of single industry groups, where not zero."
            if groups
            else "",
            shading_note(timeline),
            *sample.notes,
        ),
        values={
            "first": sample.periods[0],
            "last": sample.periods[-1],
            "frequency": sample.frequency,
            "defaults": number(data["defaults"].sum()),
            "series": number(len(cells)),
            "mean": percent(data["rate"].mean(), 2),
            "peak": percent(data["rate"].max(), 2),
            "peak_period": sample.periods[data["rate"].idxmax()],
        }
        | ({"ratings": number(len(sample.ratings))} if len(sample.ratings) > 1 else {})
        | ({"groups": number(len(groups))} if groups else {}),
    )


def figure3(sample: Sample, timeline: pd.DataFrame) -> Figure:
    about = sample.about.head(MOST_SERIES)
    values = sample.macro[about.index].add_prefix("series: ").reset_index(drop=True)
    titled = [(title, {f"series: {name}": ""}) for name, title in about["label"].items()]
    return Figure(
        caption="The macro series",
        data=timeline.join(values),
        origin=sample.origin,
        draw=over_time(list(titled), ylabel="Standard deviations from the mean", sharey=True),
        digits=3,
        note=sentences(
            "Each series is transformed as the table of macro series says, and standardised.",
            f"These are the first {MOST_SERIES} of {len(sample.about)}."
            if len(sample.about) > MOST_SERIES
            else "",
            "All are simulated from factors that follow the US economy; they only bear the names "
            "of real series."
            if sample.simulated
            else "",
            shading_note(timeline),
        ),
    )
