//! LLL reduction in floating point, after Schnorr and Euchner (1994).
//!
//! It only proposes vectors that are then tested on other data. So rounding can cost a discovery,
//! but never make a false one.

const LOVASZ: f64 = 0.99;
/// Rounding could otherwise make it go round for ever.
const MOST_STEPS: usize = 200_000;

/// Makes the rows short, in place. They are independent, and their entries are integers.
pub(super) fn reduce(rows: &mut [Vec<f64>]) {
    let size = rows.len();
    // The Gram–Schmidt coefficients, and the squared lengths of the orthogonal vectors.
    let (mut mu, mut squares) = (vec![vec![0.0; size]; size], vec![0.0; size]);
    let mut products = vec![0.0; size];
    let mut k = 0;
    for _ in 0..MOST_STEPS {
        if k == size {
            return;
        }
        let (earlier, row) = rows.split_at_mut(k);
        let (earlier_mu, row_mu) = mu.split_at_mut(k);
        let (row, row_mu) = (&mut row[0], &mut row_mu[0]);
        for j in 0..k {
            products[j] = dot(row, &earlier[j]) - dot(&earlier_mu[j][..j], &products[..j]);
            row_mu[j] = products[j] / squares[j];
        }
        let mut largest = 0.0f64;
        for j in (0..k).rev() {
            if row_mu[j].abs() > 0.51 {
                let multiple = row_mu[j].round();
                largest = largest.max(multiple.abs());
                subtract(row, multiple, &earlier[j]);
                subtract(row_mu, multiple, &earlier_mu[j][..j]);
                row_mu[j] -= multiple;
            }
        }
        if largest > 1024.0 {
            // The coefficients have lost digits.
            continue;
        }
        (0..k).for_each(|j| products[j] = row_mu[j] * squares[j]);
        // The row sinks as far as Lovász's condition sends it, and its coefficients stay valid.
        let mut remaining = dot(row, row);
        let mut lengths = Vec::with_capacity(k + 1);
        for j in 0..k {
            lengths.push(remaining);
            remaining -= row_mu[j] * products[j];
        }
        lengths.push(remaining);
        let mut place = k;
        while place > 0 && lengths[place - 1] < LOVASZ * squares[place - 1] {
            place -= 1;
        }
        rows[place..=k].rotate_right(1);
        mu[place..=k].rotate_right(1);
        squares[place] = lengths[place];
        k = place + 1;
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a_rows, a_rest), (b_rows, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let mut sums = [0.0; 4];
    for (a, b) in a_rows.iter().zip(b_rows) {
        (0..4).for_each(|lane| sums[lane] += a[lane] * b[lane]);
    }
    let rest: f64 = a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum();
    (sums[0] + sums[1]) + (sums[2] + sums[3]) + rest
}

fn subtract(row: &mut [f64], multiple: f64, other: &[f64]) {
    row.iter_mut().zip(other).for_each(|(entry, other)| *entry -= multiple * other);
}
