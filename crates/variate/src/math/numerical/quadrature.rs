//! Gauss–Legendre quadrature with 16 points on [0, 1], exact up to degree 31.

pub(crate) const NODES: [f64; 16] = [
    0.005299532504175033,
    0.02771248846338371,
    0.06718439880608412,
    0.12229779582249849,
    0.19106187779867811,
    0.2709916111713863,
    0.35919822461037054,
    0.4524937450811813,
    0.5475062549188188,
    0.6408017753896295,
    0.7290083888286137,
    0.8089381222013219,
    0.8777022041775016,
    0.9328156011939158,
    0.9722875115366163,
    0.994700467495825,
];

pub(crate) const WEIGHTS: [f64; 16] = [
    0.013576229705877048,
    0.031126761969323947,
    0.04757925584124639,
    0.06231448562776694,
    0.07479799440828837,
    0.08457825969750127,
    0.09130170752246179,
    0.09472530522753425,
    0.09472530522753425,
    0.09130170752246179,
    0.08457825969750127,
    0.07479799440828837,
    0.06231448562776694,
    0.04757925584124639,
    0.031126761969323947,
    0.013576229705877048,
];

/// The points and weights of the rule on an interval.
pub(crate) fn rule(start: f64, end: f64) -> impl Iterator<Item = (f64, f64)> {
    let width = end - start;
    NODES.into_iter().zip(WEIGHTS).map(move |(node, weight)| (start + width * node, width * weight))
}

pub(crate) fn integrate(start: f64, end: f64, function: impl Fn(f64) -> f64) -> f64 {
    rule(start, end).map(|(x, weight)| weight * function(x)).sum()
}

#[cfg(test)]
mod tests {
    #[test]
    fn powers_up_to_31_are_exact() {
        for power in (0..32).map(f64::from) {
            let integral = super::integrate(0.0, 1.0, |x| libm::pow(x, power));
            assert!((integral * (power + 1.0) - 1.0).abs() < 4e-15, "x^{power}");
        }
    }
}
