//! A histogram under a model's density.

use variate::Result;
use variate::distribution::{Distribution, Kind};

use super::canvas::{Axis, Canvas, Caption, MODEL, Scale, legend};
use super::{Plot, Svg, at_most_1000};
use crate::bins::{self, Bins};
use crate::text::{counted, grouped, significant};

const CURVE_POINTS: u32 = 540;

pub(super) fn draw(plot: &Plot<'_>) -> Result<Svg> {
    let sorted = bins::sorted(plot.values);
    let model = plot.drawable_model();
    let range = to_support(bins::window(&sorted), model);
    let bins = match at_most_1000("bins", plot.bins)? {
        Some(count) => Bins::exactly(&sorted, range, count),
        None => Bins::about(&sorted, range, sorted.len().isqrt().clamp(3, 100)),
    };
    let continuous_model = model.filter(|model| model.kind() == Kind::Continuous);
    let as_density = continuous_model.is_some() || (model.is_none() && bins.grid != Some(1.0));
    let unit = if as_density { bins.width } else { 1.0 };
    let height = |count: usize| count as f64 / sorted.len() as f64 / unit;
    let spans = || bins.edges.windows(2).map(|pair| (pair[0], pair[1]));

    let x = Scale::new(bins.edges[0], bins.edges[bins.counts.len()]).padded();
    let expected = model.map(|model| bins.probabilities(model)).unwrap_or_default();
    let curve = continuous_model.map(|model| density_curve(model, x)).unwrap_or_default();
    let tallest_bar = bins.counts.iter().map(|&count| height(count)).fold(0.0, f64::max);
    let tallest = expected.iter().map(|p| p / unit).fold(tallest_bar, f64::max);
    // A density with a pole would flatten the bars, so the curve may leave the frame.
    let top = curve.iter().map(|point| point.1).fold(tallest, f64::max).min(1.5 * tallest);

    let x_axis = Axis { whole: bins.grid == Some(1.0), ..Axis::new(x, "value") };
    let y_name = if as_density { "density" } else { "share of values" };
    let mut canvas = Canvas::wide(x_axis, Axis::new(Scale::new(0.0, 1.06 * top), y_name));
    let gap = if !as_density && bins.grid == Some(bins.width) { 0.12 * bins.width } else { 0.0 };
    let bars = spans().zip(&bins.counts);
    canvas.bars(bars.map(|((left, right), &count)| (left + gap, right - gap, height(count))));
    if continuous_model.is_some() {
        canvas.line(curve, MODEL);
    } else if model.is_some() {
        let middles = spans().map(|(left, right)| left.midpoint(right));
        let masses: Vec<_> = middles.zip(expected).filter(|mass| mass.1 > 0.0).collect();
        canvas.dots(&masses, (400.0 / bins.counts.len() as f64).clamp(3.5, 8.0), MODEL);
    }

    let (values, count) = (counted(sorted.len(), "value"), counted(bins.counts.len(), "bin"));
    let mut note = format!("{values}; {count} of width {}", significant(bins.width, 3));
    if bins.below + bins.above > 0 {
        note += &format!("; {} far out and not shown", grouped(bins.below + bins.above));
    }
    let legend = model.map(|model| legend(&model));
    Ok(canvas.finish(&Caption { title: plot.heading("Histogram"), note, legend }))
}

/// Moves each end of the range out to the end of the model's support, where that is near.
fn to_support((low, high): (f64, f64), model: Option<&dyn Distribution>) -> (f64, f64) {
    let Some((least, most)) = model.map(|model| model.support()) else { return (low, high) };
    let near = |gap: f64| (0.0..=high / 10.0 - low / 10.0).contains(&gap);
    (if near(low - least) { least } else { low }, if near(most - high) { most } else { high })
}

fn density_curve(model: &dyn Distribution, x: Scale) -> Vec<(f64, f64)> {
    let mut places: Vec<f64> =
        (0..=CURVE_POINTS).map(|index| x.at(f64::from(index) / f64::from(CURVE_POINTS))).collect();
    // A density may jump at the ends of its support.
    let (least, most) = model.support();
    let ends = [least.next_down(), least, most, most.next_up()];
    places.extend(ends.iter().filter(|end| (x.low..x.high).contains(end)));
    places.sort_by(f64::total_cmp);
    places.into_iter().map(|x| (x, model.density(x))).collect()
}
