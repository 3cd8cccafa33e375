//! Plots of how each value depends on those before it.

use variate::Result;

use super::canvas::{Axis, Canvas, Caption, Scale};
use super::cloud::cloud;
use super::{Plot, Svg, at_most_1000, refusal};
use crate::bins;
use crate::text::{counted, grouped, significant};

pub(super) fn autocorrelation(plot: &Plot<'_>) -> Result<Svg> {
    let count = plot.values.len();
    let lags = at_most_1000("lags", plot.lags)?.unwrap_or((count / 4).clamp(2, 40)).min(count - 1);
    let correlations = correlations(plot.values, lags).ok_or_else(|| {
        refusal("the values are all the same, so they have no autocorrelation".to_owned())
    })?;
    let limit = 1.96 / (count as f64).sqrt();
    let reach = correlations.iter().map(|r| 1.15 * r.abs()).fold(1.6 * limit, f64::max).min(1.2);
    let x = Axis { whole: true, ..Axis::new(Scale::new(0.0, lags as f64 + 0.9), "lag") };
    let mut canvas = Canvas::wide(x, Axis::new(Scale::new(-reach, reach), "correlation"));
    let bar = |(lag, &r): (u32, &f64)| (f64::from(lag) - 0.3, f64::from(lag) + 0.3, r);
    canvas.bars((1..).zip(&correlations).map(bar));
    canvas.band(limit);
    let outside = correlations.iter().filter(|r| r.abs() > limit).count();
    let (values, lags) = (counted(count, "value"), counted(lags, "lag"));
    Ok(canvas.finish(&Caption {
        title: plot.heading("Autocorrelation"),
        note: format!("{values}; {outside} of {lags} outside the band"),
        legend: Some(format!(
            "±{}: independent values stay inside at 19 lags in 20",
            significant(limit, 2)
        )),
    }))
}

/// The usual estimates for lags from 1, each divided by the whole sum of squares.
fn correlations(values: &[f64], lags: usize) -> Option<Vec<f64>> {
    let (low, high) = extremes(values);
    if low == high {
        return None;
    }
    // Scaled first, so that no square overflows or vanishes.
    let size = low.abs().max(high.abs());
    let mut centred: Vec<f64> = values.iter().map(|x| x / size - low / size).collect();
    let mean = centred.iter().sum::<f64>() / values.len() as f64;
    centred.iter_mut().for_each(|x| *x -= mean);
    let products =
        |lag: usize| centred.iter().zip(&centred[lag..]).map(|(x, y)| x * y).sum::<f64>();
    let squares = products(0);
    Some((1..=lags).map(|lag| products(lag) / squares).collect())
}

pub(super) fn pairs(plot: &Plot<'_>) -> Svg {
    let range = common_scale(plot.values);
    let scale = range.padded();
    let mut canvas = Canvas::square(Axis::new(scale, "value"), Axis::new(scale, "next value"));
    let places = plot.tuples().map(|[x, y]| canvas.place((x, y)));
    let marks = cloud(places, canvas.width, canvas.height);
    canvas.add(marks);
    let note = tuple_note::<2>(plot, scale, "pair");
    canvas.finish(&Caption { title: plot.heading("Successive pairs"), note, legend: None })
}

/// The range of every coordinate: the unit interval for values that fill much of it.
pub(super) fn common_scale(values: &[f64]) -> Scale {
    let (low, high) = extremes(values);
    if low >= 0.0 && high <= 1.0 && high - low > 0.5 {
        return Scale::new(0.0, 1.0);
    }
    let (low, high) = bins::window(&bins::sorted(values));
    Scale::new(low, high)
}

/// How many tuples there are, and how many of them lie outside `scale`.
pub(super) fn tuple_note<const N: usize>(plot: &Plot<'_>, scale: Scale, noun: &str) -> String {
    let tuples = plot.tuples::<N>();
    let manner = if plot.disjoint { "disjoint" } else { "overlapping" };
    let note = counted(tuples.len(), &format!("{manner} {noun}"));
    match tuples.filter(|tuple| tuple.iter().any(|x| !(scale.low..=scale.high).contains(x))).count()
    {
        0 => note,
        hidden => format!("{note}; {} far out and not shown", grouped(hidden)),
    }
}

fn extremes(values: &[f64]) -> (f64, f64) {
    values.iter().fold((f64::MAX, f64::MIN), |(low, high), &x| (low.min(x), high.max(x)))
}

#[cfg(test)]
mod tests {
    #[test]
    fn correlations_match_r() {
        // acf(c(1, 3, 2, 5, 4, 6), plot = FALSE) in R gives 0.1, 0.343 and -0.443.
        for unit in [1.0, 1e300, 1e-300] {
            let values = [1.0, 3.0, 2.0, 5.0, 4.0, 6.0].map(|x| x * unit);
            let found = super::correlations(&values, 3).unwrap();
            for (found, expected) in found.iter().zip([0.1, 0.343, -0.443]) {
                assert!((found - expected).abs() < 5e-4, "{found} for {expected}");
            }
        }
    }
}
