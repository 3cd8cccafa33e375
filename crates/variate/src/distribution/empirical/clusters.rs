//! Sums of many normal kernels, in a time that does not grow with their number.
//!
//! As in the fast Gauss transform (Greengard and Strain 1991), the kernels of points that lie close
//! together are summed in one Hermite series about their centre.

use std::ops::Range;

use crate::math::special::{Tails, normal_density, normal_sf};

/// The widest cluster, in bandwidths.
const WIDTH: f64 = 0.25;
/// Enough for 1e-13 relative, 21 bandwidths away, where a tail is 1e-100.
const TERMS: usize = 24;
/// Fewer points than this are quicker to sum one by one.
const FEWEST: usize = 4;
/// A kernel is negligible when its squared distance in bandwidths passes the nearest's by this.
pub(super) const NEGLIGIBLE: f64 = 112.0;
/// A kernel underflows this many bandwidths away.
const REACH: f64 = 39.0;

#[derive(Debug)]
pub(super) struct Clusters {
    clusters: Vec<Cluster>,
    /// For each cluster in turn, Σ δᵏ/k! over its points' offsets δ in bandwidths, from k = 0.
    moments: Vec<f64>,
    bandwidth: f64,
    count: f64,
}

#[derive(Debug)]
struct Cluster {
    centre: f64,
    points_before: f64,
    moments: Range<usize>,
}

impl Clusters {
    pub(super) fn new(sorted: &[f64], bandwidth: f64) -> Self {
        let (mut clusters, mut moments, mut done) = (Vec::new(), Vec::new(), 0);
        while let [first, ..] = sorted[done..] {
            let within = |width| sorted[done..].iter().take_while(|&x| x - first <= width).count();
            let near = within(WIDTH * bandwidth);
            let points = &sorted[done..done + if near < FEWEST { within(0.0) } else { near }];
            let (last, start) = (points[points.len() - 1], moments.len());
            let centre = first.midpoint(last);
            let terms = if first == last { 1 } else { TERMS };
            moments.extend(&moments_about(centre, points, bandwidth)[..terms]);
            clusters.push(Cluster {
                centre,
                points_before: done as f64,
                moments: start..moments.len(),
            });
            done += points.len();
        }
        Self { clusters, moments, bandwidth, count: done as f64 }
    }

    /// The tails and the density at `x`, which is not NaN.
    pub(super) fn at(&self, x: f64) -> (Tails, f64) {
        let score = |cluster: &Cluster| (x - cluster.centre) / self.bandwidth;
        let next = self.clusters.partition_point(|cluster| cluster.centre < x);
        let neighbours = &self.clusters[next.saturating_sub(1)..self.clusters.len().min(next + 1)];
        let nearest = neighbours.iter().map(|cluster| score(cluster).abs()).fold(REACH, f64::min);
        let reach = ((nearest * nearest + NEGLIGIBLE).sqrt() + WIDTH).min(REACH);
        let start = self.clusters.partition_point(|cluster| score(cluster) > reach);
        let near = self.clusters[start..].iter().take_while(|cluster| score(cluster) >= -reach);

        // Points left of x count in full, and then the parts of kernels that cross x are moved.
        let left = self.clusters.get(next).map_or(self.count, |cluster| cluster.points_before);
        let (mut crossing, mut density) = (0.0, 0.0);
        for cluster in near {
            let (z, moments) = (score(cluster), &self.moments[cluster.moments.clone()]);
            let (tail_series, density_series) = hermite_series(moments, z);
            let (beyond, height) = (moments[0] * normal_sf(z.abs()), normal_density(z));
            crossing += if cluster.centre < x { -beyond } else { beyond } - height * tail_series;
            density += height * density_series;
        }
        let share = |points: f64| (points / self.count).clamp(0.0, 1.0);
        let tails =
            Tails { lower: share(left + crossing), upper: share(self.count - left - crossing) };
        (tails, density.max(0.0) / self.count / self.bandwidth)
    }
}

fn moments_about(centre: f64, points: &[f64], bandwidth: f64) -> [f64; TERMS] {
    let mut moments = [0.0; TERMS];
    for tied in points.chunk_by(|a, b| a == b) {
        let (offset, mut power) = ((tied[0] - centre) / bandwidth, tied.len() as f64);
        for moment in &mut moments {
            *moment += power;
            power *= offset;
        }
    }
    let mut factorial = 1.0;
    for (k, moment) in moments.iter_mut().enumerate().skip(1) {
        factorial *= k as f64;
        *moment /= factorial;
    }
    moments
}

/// Σ mₖ Heₖ₋₁(z) and Σ mₖ Heₖ(z), where He are the Hermite polynomials and He₋₁ is 0.
fn hermite_series(moments: &[f64], z: f64) -> (f64, f64) {
    let (mut previous, mut current, mut degree, mut sums) = (0.0, 1.0, 0.0, (0.0, 0.0));
    for moment in moments {
        sums = (sums.0 + moment * previous, sums.1 + moment * current);
        (previous, current) = (current, z * current - degree * previous);
        degree += 1.0;
    }
    sums
}
