//! Times the whole analysis of 128-bit LCGs: `cargo run --release --example spectral_speed`.

use std::hint::black_box;
use std::time::Instant;

use variate::engine::Generator;
use variate::{Engine, Seed};
use variate_stats::theory::{Options, analyze};

const MULTIPLIERS: usize = 25;

fn main() -> variate::Result<()> {
    let mut stream = Seed::new(1).stream(0);
    for dimensions in [8, 16, 24] {
        let options = Options::default().dimensions(dimensions)?;
        let mut milliseconds = Vec::new();
        for _ in 0..MULTIPLIERS {
            let random = u128::from(stream.next_word()) << 64 | u128::from(stream.next_word());
            let generator =
                Generator::new(&format!("lcg(a={}, c=1, m=2^128)", random & !7 | 5), 1)?;
            let start = Instant::now();
            black_box(analyze(&generator, &options));
            milliseconds.push(start.elapsed().as_secs_f64() * 1e3);
        }
        milliseconds.sort_by(f64::total_cmp);
        let (median, slowest) = (milliseconds[MULTIPLIERS / 2], milliseconds[MULTIPLIERS - 1]);
        println!("dimensions 2 to {dimensions}: median {median:.1} ms, slowest {slowest:.1} ms");
    }
    Ok(())
}
