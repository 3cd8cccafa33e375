//! Finding roots and maxima of likelihoods.

use variate::math::{exp, ln};

/// Where a falling function of a positive number crosses 0, by bisection of the logarithm.
pub(super) fn root(function: impl Fn(f64) -> f64, low: f64, high: f64) -> Option<f64> {
    if !(function(low) > 0.0 && function(high) < 0.0) {
        return None;
    }
    let (mut low, mut high) = (ln(low), ln(high));
    for _ in 0..50 {
        let middle = low.midpoint(high);
        if function(exp(middle)) > 0.0 { low = middle } else { high = middle }
    }
    Some(exp(low.midpoint(high)))
}

/// A maximum of a mean log-likelihood.
pub(super) struct Peak<const N: usize> {
    pub(super) at: [f64; N],
    pub(super) height: f64,
    /// The diagonal of the inverse of the observed information of one value.
    pub(super) variances: [f64; N],
}

/// Climbs from the origin by Newton's method with Levenberg's damping, on finite differences.
///
/// The coordinates must be scaled so that a change of 1 matters. `None` means that the climb left
/// ±`reach` or did not settle.
pub(super) fn climb<const N: usize>(
    height: &dyn Fn([f64; N]) -> f64,
    reach: [f64; N],
) -> Option<Peak<N>> {
    let mut at = [0.0; N];
    let mut top = height(at);
    for _ in 0..200 {
        let (slope, curvature) = derivatives(height, at, top);
        let step = |damping: f64| {
            let step = solve(curvature, damping, slope)?;
            let longest = step.iter().fold(2.0, |longest: f64, part| longest.max(part.abs()));
            let gain: f64 = step.iter().zip(slope).map(|(step, slope)| step * slope).sum();
            Some((std::array::from_fn::<_, N, _>(|i| at[i] + step[i] * 2.0 / longest), gain))
        };
        if let Some((last, gain)) = step(0.0)
            && gain < 1e-13
        {
            let axis = |i: usize| std::array::from_fn(|j| f64::from(i == j));
            let variances = std::array::from_fn(|i| {
                solve(curvature, 0.0, axis(i)).map_or(f64::NAN, |column| column[i])
            });
            return Some(Peak { at: last, height: height(last), variances });
        }
        let dampings = [0.0, 1e-5, 1e-3, 0.1, 1.0, 10.0, 1e2, 1e4, 1e6, 1e9];
        (at, top) = dampings
            .into_iter()
            .filter_map(step)
            .map(|(next, _)| (next, height(next)))
            .find(|next| next.1 > top)?;
        if at.iter().zip(reach).any(|(coordinate, reach)| coordinate.abs() > reach) {
            return None;
        }
    }
    None
}

/// The gradient, and minus the Hessian.
fn derivatives<const N: usize>(
    height: &dyn Fn([f64; N]) -> f64,
    at: [f64; N],
    top: f64,
) -> ([f64; N], [[f64; N]; N]) {
    const STEP: f64 = 1e-4;
    let rises = |axes: &[usize]| {
        [STEP, -STEP].map(|step| {
            height(std::array::from_fn(|i| if axes.contains(&i) { at[i] + step } else { at[i] }))
                - top
        })
    };
    let bend = |[ahead, behind]: [f64; 2]| -(ahead + behind) / (STEP * STEP);
    let along: [_; N] = std::array::from_fn(|i| rises(&[i]));
    let mut curvature = [[0.0; N]; N];
    for i in 0..N {
        curvature[i][i] = bend(along[i]);
        for j in 0..i {
            let mixed = (bend(rises(&[i, j])) - bend(along[i]) - bend(along[j])) / 2.0;
            (curvature[i][j], curvature[j][i]) = (mixed, mixed);
        }
    }
    (along.map(|[ahead, behind]| (ahead - behind) / (2.0 * STEP)), curvature)
}

/// Solves (matrix + damping·I)·x = right, if that matrix is positive definite.
fn solve<const N: usize>(
    mut matrix: [[f64; N]; N],
    damping: f64,
    mut right: [f64; N],
) -> Option<[f64; N]> {
    (0..N).for_each(|i| matrix[i][i] += damping);
    for i in 0..N {
        let pivot = matrix[i];
        if !(pivot[i] > 0.0) {
            return None;
        }
        for row in (0..N).filter(|&row| row != i) {
            let factor = matrix[row][i] / pivot[i];
            matrix[row] =
                std::array::from_fn(|column| matrix[row][column] - factor * pivot[column]);
            right[row] -= factor * right[i];
        }
    }
    Some(std::array::from_fn(|i| right[i] / matrix[i][i]))
}

/// A maximum near `start` by Nelder and Mead's simplex (1965), for a surface with creases.
pub(super) fn simplex(
    height: &dyn Fn([f64; 2]) -> f64,
    start: [f64; 2],
    tolerance: f64,
) -> ([f64; 2], f64) {
    let corner = |at: [f64; 2]| {
        (at, Some(height(at)).filter(|height| !height.is_nan()).unwrap_or(f64::NEG_INFINITY))
    };
    let toward = |from: [f64; 2], to: [f64; 2], share: f64| {
        [0, 1].map(|i| from[i] + share * (to[i] - from[i]))
    };
    let mut corners = [start, [start[0] + 1.0, start[1]], [start[0], start[1] + 1.0]].map(corner);
    for round in 1.. {
        corners.sort_by(|a, b| b.1.total_cmp(&a.1));
        let [best, middle, worst] = corners;
        if !(best.1 - worst.1 > tolerance) || round == 300 {
            break;
        }
        let centre = toward(best.0, middle.0, 0.5);
        let reflected = corner(toward(centre, worst.0, -1.0));
        corners[2] = if reflected.1 > best.1 {
            Some(corner(toward(centre, worst.0, -2.0)))
                .filter(|expanded| expanded.1 > reflected.1)
                .unwrap_or(reflected)
        } else if reflected.1 > middle.1 {
            reflected
        } else {
            let contracted =
                corner(toward(centre, worst.0, if reflected.1 > worst.1 { -0.5 } else { 0.5 }));
            if contracted.1 > worst.1.max(reflected.1) {
                contracted
            } else {
                corners[1] = corner(centre);
                corner(toward(best.0, worst.0, 0.5))
            }
        };
    }
    corners[0]
}
