//! Shuffling and sampling without replacement.

use variate::Seed;
use variate::sequence::{choose, choose_indices, choose_weighted, shuffle};

use crate::{are_even, counts_fit, hundredths};

#[test]
fn every_order_is_equally_likely() {
    let mut stream = Seed::new(16).stream(0);
    let orders = (0..120_000).map(|_| {
        let mut items = [0, 1, 2, 3, 4];
        shuffle(&mut stream, &mut items);
        let later_and_less = |i: usize| items[i..].iter().filter(|&&item| item < items[i]).count();
        (0..5).fold(0, |rank, i| rank * (5 - i) + later_and_less(i))
    });
    assert!(are_even(120, orders));
    assert_eq!(stream.position(), 4 * 120_000);
}

#[test]
fn a_choice_is_the_front_of_a_shuffle() {
    let mut deck: Vec<u64> = (0..200).collect();
    shuffle(&mut Seed::new(17).stream(0), &mut deck);
    for count in [0, 1, 49, 50, 200] {
        assert_eq!(
            choose_indices(&mut Seed::new(17).stream(0), 200, count).unwrap(),
            deck[..count]
        );
    }
}

#[test]
fn choices_are_distinct_on_any_engine_and_population() {
    let mut chosen = choose_indices(&mut hundredths(&[42]), u64::MAX, 1000).unwrap();
    chosen.sort_unstable();
    chosen.dedup();
    assert_eq!(chosen.len(), 1000);
    shuffle(&mut hundredths(&[42]), &mut [0; 0]);
}

#[test]
fn weighted_choices_follow_the_weights_that_are_left() {
    let mut stream = Seed::new(18).stream(0);
    let (items, weights) = ([0, 1, 2, 3], [1e307, 3e307, 6e307, 0.0]);
    let pairs = [[0, 1], [0, 2], [1, 0], [1, 2], [2, 0], [2, 1]];
    let mut seen = [0; 6];
    for _ in 0..100_000 {
        let chosen = choose_weighted(&mut stream, &items, &weights, 2).unwrap();
        seen[pairs.iter().position(|pair| *pair == [*chosen[0], *chosen[1]]).unwrap()] += 1;
    }
    let p = [0.1, 0.3, 0.6];
    assert!(counts_fit(
        &seen,
        pairs.map(|[first, second]| p[first] * p[second] / (1.0 - p[first]))
    ));
}

#[test]
fn too_large_a_choice_is_refused() {
    let mut stream = Seed::new(19).stream(0);
    let message = choose(&mut stream, &[1, 2], 3).unwrap_err().to_string();
    assert_eq!(
        message,
        "count = 3 is not allowed: it must be at most 2, the size of the population"
    );
    assert!(choose_weighted(&mut stream, &[1, 2], &[1.0, 0.0], 2).is_err());
    assert!(choose_weighted(&mut stream, &[1, 2], &[1.0], 1).is_err());
    assert!(choose_indices(&mut stream, u64::MAX, usize::MAX).is_err());
}
